// PNG, JPEG, Radiance and the other formats that stb reads or writes.
#include <stb_image.h>
#include <stb_image_write.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <memory>
#include <new>

#include "files/codecs.hpp"

namespace pluck::output {
namespace {

/// Feeds stb and notices when it reads past the end. Left to itself, stb makes up the missing
/// pixels of a cut-off file, and on a Radiance file it loops for ever.
struct StbSource {
    std::string_view rest;
    bool is_radiance = false;
    bool ran_out = false;
    /// Where the first read went. stb refills this with whatever there is, and needs all it asks
    /// for anywhere else.
    const char* look_ahead = nullptr;

    static int read(void* self, char* data, int wanted) {
        auto& source = *static_cast<StbSource*>(self);
        if (source.look_ahead == nullptr) source.look_ahead = data;
        const int count = static_cast<int>(source.rest.copy(data, wanted));
        source.rest.remove_prefix(count);
        if (count >= (data == source.look_ahead ? 1 : wanted)) return count;
        source.ran_out = true;
        if (!source.is_radiance) return count;
        std::memset(data, '\n', wanted);  // ends a header, and makes headway through pixels
        return wanted;
    }

    static void skip(void* self, int count) {
        auto& rest = static_cast<StbSource*>(self)->rest;
        rest.remove_prefix(std::min<std::size_t>(count, rest.size()));
    }

    static int at_end(void* self) { return static_cast<StbSource*>(self)->rest.empty(); }
};

template <class T>
struct StbPixels {
    std::unique_ptr<T[], void (*)(void*)> values{nullptr, stbi_image_free};
    int width = 0, height = 0;
    int stored_channels = 0;  ///< Grey, grey and alpha, RGB, or RGBA.

    std::size_t count() const { return static_cast<std::size_t>(width) * height; }
};

const stbi_uc* stb_bytes(std::string_view bytes) {
    return reinterpret_cast<const stbi_uc*>(bytes.data());
}

bool has_16_bits(std::string_view bytes) {
    return stbi_is_16_bit_from_memory(stb_bytes(bytes), static_cast<int>(bytes.size())) != 0;
}

void check_stb_header(std::string_view bytes) {
    int width = 0, height = 0, channels = 0;
    if (!stbi_info_from_memory(stb_bytes(bytes), static_cast<int>(bytes.size()), &width, &height,
                               &channels)) {
        throw InputError(bytes.starts_with("\x89PNG")
                             ? "the PNG header is damaged, or the image is too large"
                         : bytes.starts_with("\xFF\xD8")
                             ? "the JPEG is damaged, 12-bit, lossless or arithmetic-coded"
                         : bytes.starts_with("#?")
                             ? "the Radiance header lacks 32-bit_rle_rgbe or -Y H +X W"
                             : "is not a PNG, JPEG, EXR, PFM, HDR, BMP, TGA, GIF or PNM image");
    }
    // A BMP stored from the top has a negative height.
    check_claimed_size(width, std::abs(std::int64_t{height}), bytes);
    // stb takes their bytes in the wrong order, and overruns its buffer adding channels.
    if (bytes.starts_with('P') && has_16_bits(bytes))
        throw InputError("16-bit PNM is not supported");
}

/// Decodes to `channels` channels, or to those stored if that is 0.
template <class T>
StbPixels<T> load_with_stb(T* (*load)(const stbi_io_callbacks*, void*, int*, int*, int*, int),
                           std::string_view bytes, int channels) {
    static constexpr stbi_io_callbacks callbacks{StbSource::read, StbSource::skip,
                                                 StbSource::at_end};
    check_stb_header(bytes);
    StbSource source{bytes, bytes.starts_with("#?")};
    StbPixels<T> pixels;
    pixels.values.reset(load(&callbacks, &source, &pixels.width, &pixels.height,
                             &pixels.stored_channels, channels));
    if (source.ran_out) throw InputError("is cut off");
    if (pixels.values) return pixels;
    const std::string_view reason = stbi_failure_reason() ? stbi_failure_reason() : "";
    if (reason == "outofmem") throw std::bad_alloc();
    if (reason == "outofdata") throw InputError("is cut off");
    throw InputError(fmt::format("cannot be decoded ({})", reason));
}

template <class T>
Image to_linear(const StbPixels<T>& pixels) {
    constexpr int white = std::numeric_limits<T>::max();
    std::vector<float> linear(white + 1);
    for (int code = 0; code <= white; ++code) linear[code] = srgb_to_linear(code / float{white});

    const int stored = pixels.stored_channels;
    const bool has_alpha = stored % 2 == 0;
    Image image(pixels.width, pixels.height, has_alpha ? 4 : stored);
    float* out = image.values().data();
    for (std::size_t i = 0; i < pixels.count(); ++i) {
        const T* pixel = &pixels.values[i * stored];
        const float alpha = has_alpha ? pixel[stored - 1] / float{white} : 1;
        for (int channel = 0; channel < std::min(image.channels(), 3); ++channel) {
            *out++ = linear[pixel[stored < 3 ? 0 : channel]] * alpha;
        }
        if (has_alpha) *out++ = alpha;
    }
    return image;
}

/// Collects what `write` passes to the function it is given. No exception may cross stb's C.
template <class Write>
std::string collect_from_stb(Write write) {
    struct Sink {
        std::string bytes;
        bool failed = false;
    } sink;
    const auto append = [](void* context, void* data, int size) {
        try {
            static_cast<Sink*>(context)->bytes.append(static_cast<char*>(data), size);
        } catch (const std::bad_alloc&) {
            static_cast<Sink*>(context)->failed = true;
        }
    };
    if (!write(append, &sink) || sink.failed) throw std::bad_alloc();
    return std::move(sink.bytes);
}

std::uint8_t to_byte(float value) {
    return value > 0 ? static_cast<std::uint8_t>(std::lrint(std::min(value, 1.0f) * 255)) : 0;
}

}  // namespace

Image decode_hdr(std::string_view bytes) {
    const auto pixels = load_with_stb(stbi_loadf_from_callbacks, bytes, 3);
    Image image(pixels.width, pixels.height);
    std::copy_n(pixels.values.get(), image.values().size(), image.values().begin());
    return image;
}

Image decode_srgb(std::string_view bytes) {
    if (has_16_bits(bytes)) return to_linear(load_with_stb(stbi_load_16_from_callbacks, bytes, 0));
    return to_linear(load_with_stb(stbi_load_from_callbacks, bytes, 0));
}

ByteImage decode_srgb_bytes(std::string_view bytes) {
    const auto pixels = load_with_stb(stbi_load_from_callbacks, bytes, 4);
    const stbi_uc* first = pixels.values.get();
    return {pixels.width,
            pixels.height,
            {first, first + 4 * pixels.count()},
            pixels.stored_channels % 2 == 0};
}

std::vector<std::uint8_t> to_srgb_bytes(const Image& image, int channels) {
    std::vector<std::uint8_t> bytes(image.values().size() / image.channels() * channels);
    std::uint8_t* out = bytes.data();
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x) {
            const float alpha = image.alpha(x, y);
            const Rgb color = alpha > 0 ? image.rgb(x, y) / alpha : Rgb{};
            *out++ = to_byte(linear_to_srgb(color.r));
            if (channels == 1) continue;
            *out++ = to_byte(linear_to_srgb(color.g));
            *out++ = to_byte(linear_to_srgb(color.b));
            if (channels == 4) *out++ = to_byte(alpha);
        }
    }
    return bytes;
}

std::string encode_png(const Image& image) {
    const std::vector<std::uint8_t> bytes = to_srgb_bytes(image, image.channels());
    return collect_from_stb([&](stbi_write_func* append, void* sink) {
        return stbi_write_png_to_func(append, sink, image.width(), image.height(), image.channels(),
                                      bytes.data(), 0);
    });
}

std::string encode_hdr(const Image& image) {
    // stb would wrap negative values round, and the exponent of those beyond 2^127.
    std::vector<float> values(image.values().begin(), image.values().end());
    for (float& value : values) value = value > 0 ? std::min(value, 1e38f) : 0;
    return collect_from_stb([&](stbi_write_func* append, void* sink) {
        return stbi_write_hdr_to_func(append, sink, image.width(), image.height(), image.channels(),
                                      values.data());
    });
}

}  // namespace pluck::output
