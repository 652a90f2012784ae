#include "report/packing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "formats/deflate.hpp"
#include "pixels/eight_bits.hpp"
#include "pixels/largest_errors.hpp"

namespace pluck::output {
namespace {

std::string to_base64(std::string_view bytes) {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string text;
    text.reserve(bytes.size() * 4 / 3 + 4);
    for (std::size_t i = 0; i < bytes.size(); i += 3) {
        const std::size_t count = std::min<std::size_t>(bytes.size() - i, 3);
        std::uint32_t group = 0;
        for (std::size_t k = 0; k < count; ++k) {
            group |= std::uint32_t{static_cast<std::uint8_t>(bytes[i + k])} << (16 - 8 * k);
        }
        for (std::size_t k = 0; k < 4; ++k) {
            text += k <= count ? digits[group >> (18 - 6 * k) & 63] : '=';
        }
    }
    return text;
}

/// Each byte is stored as its difference from the one before.
std::string data_element(std::string_view attributes, const Image& shape, std::string bytes) {
    for (std::size_t i = bytes.size() - 1; i > 0; --i) {
        bytes[i] = static_cast<char>(bytes[i] - bytes[i - 1]);
    }
    std::string packed(bytes.size() + bytes.size() / 8 + 64, '\0');
    // Reports are of many pictures, so speed counts as it does for a large one.
    packed.resize(zlib_compress(bytes, packed, std::numeric_limits<std::size_t>::max()));
    return fmt::format(
        "<script type=\"text/plain\" {} data-columns=\"{}\" data-rows=\"{}\">{}</script>\n",
        attributes, shape.width(), shape.height(), to_base64(packed));
}

/// Keeps 11 significant bits, as a half has, and all of a float's range.
std::uint32_t rounded_bits(float value) {
    if (std::isnan(value)) value = std::numeric_limits<float>::quiet_NaN();
    constexpr std::uint32_t dropped = (1U << 13) - 1;
    return (std::bit_cast<std::uint32_t>(value) + dropped / 2) & ~dropped;
}

enum class Precision { codes, exact, rounded };

/// A plane for each channel and, of floats, for each byte, the lowest first.
std::string byte_planes(const Image& image, Precision precision) {
    const int size = precision == Precision::codes ? 1 : 4;
    const std::size_t count = image.values().size();
    std::string bytes(count * size, '\0');
    std::size_t next = 0;
    for (int channel = 0; channel < image.channels(); ++channel) {
        for (int y = 0; y < image.height(); ++y) {
            for (int x = 0; x < image.width(); ++x, ++next) {
                const float value = image.at(x, y, channel);
                const std::uint32_t bits =
                    precision == Precision::codes   ? code_at(image, x, y, channel)
                    : precision == Precision::exact ? std::bit_cast<std::uint32_t>(value)
                                                    : rounded_bits(value);
                for (int k = 0; k < size; ++k) {
                    bytes[k * count + next] = static_cast<char>(bits >> 8 * k);
                }
            }
        }
    }
    return bytes;
}

/// Half as wide and high. `combine` makes one value of two.
template <class Combine>
Image halved(const Image& image, Combine combine) {
    Image half((image.width() + 1) / 2, (image.height() + 1) / 2, image.channels());
    for (int y = 0; y < half.height(); ++y) {
        const int top = 2 * y, bottom = std::min(top + 1, image.height() - 1);
        for (int x = 0; x < half.width(); ++x) {
            const int left = 2 * x, right = std::min(left + 1, image.width() - 1);
            for (int c = 0; c < image.channels(); ++c) {
                half.at(x, y, c) =
                    combine(combine(image.at(left, top, c), image.at(right, top, c)),
                            combine(image.at(left, bottom, c), image.at(right, bottom, c)));
            }
        }
    }
    return half;
}

/// On a logarithmic scale: 0 is none, 254 the largest that is finite, and 255 infinite.
std::string error_element(const Image& errors) {
    constexpr int codes_per_stop = 8;
    float largest = 0;
    for (const float error : errors.values()) {
        if (std::isfinite(error)) largest = std::max(largest, error);
    }
    std::string codes;
    for (const float error : errors.values()) {
        if (error == 0 || std::isinf(error)) {
            codes += error == 0 ? '\0' : '\xFF';
        } else {
            const double stops = std::log2(double{error} / largest);
            codes += static_cast<char>(std::max(254 + std::lround(codes_per_stop * stops), 1L));
        }
    }
    return data_element(
        fmt::format(R"(class="errors" data-largest="{}" data-steps="{}")", largest, codes_per_stop),
        errors, std::move(codes));
}

struct PackedSide {
    std::string_view role;
    const Image* original;
    bool is_eight_bit;
    Image reduced;

    std::string element(int step, bool exact) const {
        const Image& shown = step == 1 ? *original : reduced;
        const Precision precision = is_eight_bit ? Precision::codes
                                    : exact      ? Precision::exact
                                                 : Precision::rounded;
        constexpr std::string_view words[] = {"codes", "exact", "rounded"};
        return data_element(
            fmt::format(R"(class="{}" data-width="{}" data-height="{}" data-step="{}" )"
                        R"(data-channels="{}" data-precision="{}")",
                        role, original->width(), original->height(), step, shown.channels(),
                        words[static_cast<int>(precision)]),
            shown, byte_planes(shown, precision));
    }
};

}  // namespace

std::string packed_pictures(const ImagePair& pair, std::size_t most_bytes) {
    const Image &image = pair.image, &reference = pair.reference;
    std::vector<PackedSide> sides;
    Image errors;
    if (!image.empty() && image == reference) {
        sides.push_back({"image reference", &image, is_eight_bit(image)});
    } else {
        if (!image.empty()) sides.push_back({"image", &image, is_eight_bit(image)});
        if (!reference.empty()) sides.push_back({"reference", &reference, is_eight_bit(reference)});
        if (sides.size() == 2 && image.width() == reference.width() &&
            image.height() == reference.height()) {
            errors = largest_errors(image, reference);
        }
    }
    const bool has_floats = !std::ranges::all_of(sides, &PackedSide::is_eight_bit);
    const int longest =
        std::max({image.width(), image.height(), reference.width(), reference.height()});
    std::size_t values = 0;
    for (const PackedSide& side : sides) values += side.original->values().size();

    constexpr int smallest_side = 16, hopeless_values_per_byte = 8;
    for (int step = 1;; step *= 2, values /= 4) {
        for (const bool exact : {true, false}) {
            if (exact && (step > 1 || !has_floats)) continue;
            if (values * (exact ? 4 : 1) > most_bytes * hopeless_values_per_byte) continue;
            std::string text = errors.empty() ? "" : error_element(errors);
            for (const PackedSide& side : sides) {
                if (text.size() <= most_bytes) text += side.element(step, exact);
            }
            if (text.size() <= most_bytes) return text;
        }
        if (longest / step < 2 * smallest_side) return {};
        for (PackedSide& side : sides) {
            side.reduced = halved(step == 1 ? *side.original : side.reduced,
                                  [](float a, float b) { return a / 2 + b / 2; });
        }
        // The largest and not the mean, so that one wrong pixel still shows.
        if (!errors.empty())
            errors = halved(errors, [](float a, float b) { return std::max(a, b); });
    }
}

}  // namespace pluck::output
