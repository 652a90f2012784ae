// Reading Radiance pictures (.hdr, .pic), as Ward's "Radiance File Formats" describes them.
#include <array>
#include <cmath>
#include <utility>

#include "formats/formats.hpp"
#include "formats/words.hpp"

namespace pluck::output {
namespace {

using Rgbe = std::array<std::uint8_t, 4>;

struct RadianceHeader {
    /// What the pixels have been multiplied by. Each line that says so adds its factor.
    std::array<double, 3> gain{1, 1, 1};
    std::optional<Primaries> primaries;
    bool is_xyz = false;
    int scanlines = 0, length = 0;
    Orientation orientation;
    std::vector<std::string> assumptions;

    void read_variable(std::string_view name, std::string_view value) {
        const auto number = [&] { return take_number<double>(value, name); };
        const auto point = [&] { return Chromaticity{number(), number()}; };
        if (name == "FORMAT") {
            is_xyz = value.find("32-bit_rle_xyze") != std::string_view::npos;
            if (!is_xyz && value.find("32-bit_rle_rgbe") == std::string_view::npos) {
                throw InputError(fmt::format("the Radiance format is {}, neither RGBE nor XYZE",
                                             printable(value)));
            }
        } else if (name == "EXPOSURE") {
            const double factor = number();
            add_gain({factor, factor, factor});
        } else if (name == "COLORCORR") {
            add_gain({number(), number(), number()});
        } else if (name == "PRIMARIES") {
            primaries = {point(), point(), point(), point()};
            if (primaries->white.y == 0) primaries.reset();  // some writers give zeros for none
        } else if ((name == "PIXASPECT" || name == "GAMMA") && number() != 1) {
            assumptions.push_back(fmt::format("its {} is taken to be 1", name));
        }
    }

    void add_gain(std::array<double, 3> factors) {
        if (std::ranges::all_of(factors, [](double f) { return f > 0 && std::isfinite(f); })) {
            for (int channel = 0; channel < 3; ++channel) gain[channel] *= factors[channel];
        } else {
            assumptions.emplace_back(
                "its EXPOSURE or COLORCORR is impossible, and is taken to be 1");
        }
    }

    /// Such as "-Y 480 +X 640": the axis across the scanlines, then along them. Y points up.
    void read_resolution(std::string_view line) {
        const auto take_axis = [&](int& count) {
            skip_blanks(line);
            const std::string_view axis = line.substr(0, 2);
            if (axis != "-Y" && axis != "+Y" && axis != "-X" && axis != "+X") return '\0';
            take(line, 2);
            count = take_number<int>(line, "the size");
            orientation.mirror_x |= axis == "-X";
            orientation.mirror_y |= axis == "+Y";
            return axis[1];
        };
        const char across = take_axis(scanlines), along = take_axis(length);
        if (along == '\0' || along == across) {
            throw InputError("the Radiance header lacks a size such as -Y 480 +X 640");
        }
        orientation.transpose = across == 'X';
    }
};

RadianceHeader take_radiance_header(std::string_view& bytes) {
    RadianceHeader header;
    for (std::string_view line; !(line = take_until(bytes, '\n')).empty() && line != "\r";) {
        // An indented line is the history of another picture, and matches no name.
        if (const std::size_t sign = line.find('='); sign != std::string_view::npos) {
            header.read_variable(line.substr(0, sign), line.substr(sign + 1));
        }
    }
    header.read_resolution(take_until(bytes, '\n'));
    return header;
}

[[noreturn]] void fail_radiance_run() {
    throw InputError("is damaged: a run of pixels does not fit its scanline");
}

/// Each of the four bytes in turn, as runs and stretches of literals.
void take_planar_runs(std::string_view& bytes, std::span<Rgbe> line) {
    for (int plane = 0; plane < 4; ++plane) {
        for (std::size_t x = 0; x < line.size();) {
            const std::size_t code = *unsigned_bytes(take(bytes, 1));
            const bool is_run = code > 128;
            const std::size_t count = is_run ? code - 128 : code;
            if (count > line.size() - x) fail_radiance_run();
            const std::uint8_t* data = unsigned_bytes(take(bytes, is_run ? 1 : count));
            for (std::size_t i = 0; i < count; ++i) line[x++][plane] = data[is_run ? 0 : i];
        }
    }
}

/// Whole pixels. In the old encoding (1, 1, 1, n) repeats the last, and each further one in a row
/// gives the next byte of the count.
void take_whole_pixels(std::string_view& bytes, std::span<Rgbe> line) {
    int shift = 0;
    for (std::size_t x = 0; x < line.size();) {
        const std::string_view pixel = take(bytes, 4);
        if (x == 0 || !pixel.starts_with("\1\1\1")) {
            std::copy_n(unsigned_bytes(pixel), 4, line[x++].begin());
            shift = 0;
            continue;
        }
        const std::size_t count = std::size_t{unsigned_bytes(pixel)[3]} << shift;
        if (shift > 16 || count > line.size() - x) fail_radiance_run();
        std::ranges::fill(line.subspan(x, count), line[x - 1]);
        x += count;
        shift += 8;
    }
}

void take_scanline(std::string_view& bytes, std::span<Rgbe> line) {
    const bool may_be_planar = line.size() >= 8 && line.size() < 0x8000;
    if (!may_be_planar || !bytes.starts_with("\2\2") || big_endian(bytes, 2, 2) >= 0x8000) {
        return take_whole_pixels(bytes, line);
    }
    if (big_endian(take(bytes, 4), 2, 2) != line.size()) fail_radiance_run();
    take_planar_runs(bytes, line);
}

}  // namespace

StoredImage decode_hdr(std::string_view bytes) {
    const RadianceHeader header = take_radiance_header(bytes);
    // However long its runs, a scanline takes a pixel's four bytes.
    check_claimed_size(header.length, header.scanlines, bytes.size(), header.length / 4.0);
    const std::size_t length = header.length;
    const Buffer<Rgbe> pixels = untouched_buffer<Rgbe>(length * header.scanlines);
    for (int y = 0; y < header.scanlines; ++y) take_scanline(bytes, {&pixels[y * length], length});

    std::array<double, 256> unit{};
    for (int exponent = 1; exponent < 256; ++exponent)
        unit[exponent] = std::ldexp(1.0, exponent - 128 - 8);
    const std::array<double, 3> undo{1 / header.gain[0], 1 / header.gain[1], 1 / header.gain[2]};
    Image image(header.length, header.scanlines);
    float* out = image.values().data();
    for (const Rgbe& pixel : std::span(pixels.get(), length * header.scanlines)) {
        for (int c = 0; c < 3; ++c)
            *out++ = static_cast<float>(pixel[c] * unit[pixel[3]] * undo[c]);
    }

    StoredImage stored{.pixels = reoriented(std::move(image), header.orientation),
                       .assumptions = header.assumptions};
    if (header.is_xyz || header.primaries) {
        stored.color.set_primaries(header.is_xyz ? xyz_primaries : *header.primaries);
    }
    return stored;
}

}  // namespace pluck::output
