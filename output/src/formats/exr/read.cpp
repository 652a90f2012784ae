// Reading OpenEXR.
#include <Iex.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>

#include <stdexcept>
#include <utility>

#include "formats/exr/checks.hpp"
#include "formats/exr/layers.hpp"
#include "formats/formats.hpp"

namespace pluck::output {
namespace {

/// OpenEXR's pool of threads belongs to the program that links Pluck.
constexpr int no_exr_threads = 0;

std::vector<ExrPart> flat_parts(const Imf::MultiPartInputFile& file) {
    std::vector<ExrPart> parts;
    for (int index = 0; index < file.parts(); ++index) {
        const Imf::Header& header = file.header(index);
        if (header.hasType() && Imf::isDeepData(header.type())) continue;
        ExrPart& part = parts.emplace_back(ExrPart{index, file.parts() > 1 ? header.name() : ""});
        for (auto entry = header.channels().begin(); entry != header.channels().end(); ++entry) {
            part.channels.emplace_back(entry.name());
        }
    }
    if (parts.empty())
        throw InputError("is a deep EXR, with many samples a pixel; flatten it first");
    return parts;
}

/// Fills `image` with the rows of the data window from `first_row` on.
void read_exr_rows(Imf::InputPart& part, const ExrLayer& layer, int first_row, Image& image) {
    const Imath::V2i origin(part.header().dataWindow().min.x, first_row);
    const std::size_t stride = sizeof(float) * image.channels();
    Imf::FrameBuffer frame;
    const auto add_slice = [&](const std::string& name, int channel) {
        if (name.empty()) return;
        frame.insert(name,
                     Imf::Slice::Make(Imf::FLOAT, &image.at(0, 0, channel), origin, image.width(),
                                      image.height(), stride, stride * image.width()));
    };
    for (int channel = 0; channel < std::ssize(layer.colors); ++channel)
        add_slice(layer.colors[channel], channel);
    add_slice(layer.alpha, 3);
    part.setFrameBuffer(frame);
    part.readPixels(first_row, first_row + image.height() - 1);

    if (layer.colors.size() > 1 || image.channels() == 1) return;
    for (int y = 0; y < image.height(); ++y) {
        for (int x = 0; x < image.width(); ++x)
            image.at(x, y, 1) = image.at(x, y, 2) = image.at(x, y);
    }
}

/// Only OpenEXR's RGBA interface filters the subsampled chroma back up.
void read_luminance_chroma(std::string_view bytes, const ExrLayer& layer, Image& image) {
    if (layer.part != 0)
        throw InputError("luminance and chroma are supported only in an EXR's first part");
    ExrSource source(bytes);
    Imf::RgbaInputFile file(source, layer.prefix, no_exr_threads);
    const Imath::V2i origin = file.dataWindow().min;
    std::vector<Imf::Rgba> row(image.width());
    file.setFrameBuffer(Imf::ComputeBasePointer(row.data(), Imath::V2i(origin.x, 0), image.width()),
                        1, 0);
    for (int y = 0; y < image.height(); ++y) {
        file.readPixels(origin.y + y);
        for (int x = 0; x < image.width(); ++x) {
            image.set_rgb(x, y, {row[x].r, row[x].g, row[x].b});
            if (image.channels() == 4) image.at(x, y, 3) = row[x].a;
        }
    }
}

/// The picture is the display window. It crops the data, and is zero where there is none.
Image in_display_window(Image pixels, const Imf::Header& header) {
    const Imath::Box2i &data = header.dataWindow(), &display = header.displayWindow();
    if (data == display) return pixels;
    Image image(display.size().x + 1, display.size().y + 1, pixels.channels());
    const int left = std::max(data.min.x, display.min.x),
              right = std::min(data.max.x, display.max.x);
    const int top = std::max(data.min.y, display.min.y),
              bottom = std::min(data.max.y, display.max.y);
    for (int y = top; y <= bottom && left <= right; ++y) {
        std::copy_n(&pixels.at(left - data.min.x, y - data.min.y),
                    (right - left + 1) * pixels.channels(),
                    &image.at(left - display.min.x, y - display.min.y));
    }
    return image;
}

void read_exr_meaning(const Imf::Header& header, StoredImage& stored) {
    if (Imf::hasChromaticities(header)) {
        const auto& [red, green, blue, white] = Imf::chromaticities(header);
        stored.color.set_primaries(
            {{red.x, red.y}, {green.x, green.y}, {blue.x, blue.y}, {white.x, white.y}});
    }
    if (header.pixelAspectRatio() != 1)
        stored.assumptions.emplace_back("its pixels are taken to be square");
    if (Imf::hasEnvmap(header) && Imf::envmap(header) == Imf::ENVMAP_CUBE) {
        stored.assumptions.emplace_back("is a cube map, and is read as a flat picture");
    }
}

StoredImage read_exr(std::string_view bytes, std::string_view wanted) {
    check_exr_attributes(bytes);
    ExrSource source(bytes);
    Imf::MultiPartInputFile file(source, no_exr_threads, /*reconstructChunkOffsetTable=*/false);
    const ExrLayer layer = choose_exr_layer(flat_parts(file), wanted);
    const Imf::Header& header = file.header(layer.part);
    check_exr_sizes(header, bytes.size());
    if (!file.partComplete(layer.part))
        throw InputError("the EXR is unfinished: blocks of it are missing");

    Imf::InputPart part(file, layer.part);
    const Imath::Box2i& window = header.dataWindow();
    const int channels = !layer.alpha.empty() ? 4
                         : layer.has_chroma   ? 3
                                              : static_cast<int>(layer.colors.size());
    // A file that is cut off, or smaller than it says, fails here, before the picture takes memory.
    Image image(window.size().x + 1, 1, channels);
    for (const int y : {window.max.y, window.min.y}) read_exr_rows(part, layer, y, image);

    image = Image(image.width(), window.size().y + 1, channels);
    if (layer.has_chroma) {
        read_luminance_chroma(bytes, layer, image);
    } else {
        read_exr_rows(part, layer, window.min.y, image);
    }
    StoredImage stored{in_display_window(std::move(image), header)};
    read_exr_meaning(header, stored);
    return stored;
}

[[noreturn]] void fail_as_damaged_exr(std::string_view reason) {
    // OpenEXR begins with the file's name, which it was not told.
    constexpr std::string_view no_name = "\"\". ";
    if (const std::size_t found = reason.rfind(no_name); found != std::string_view::npos) {
        reason.remove_prefix(found + no_name.size());
    }
    throw InputError(
        fmt::format("the EXR is cut off, damaged or unsupported ({})", printable(reason)));
}

}  // namespace

StoredImage decode_exr(std::string_view bytes, std::string_view layer) try {
    return read_exr(bytes, layer);
} catch (const Iex::BaseExc& error) {
    fail_as_damaged_exr(error.what());
} catch (const std::logic_error& error) {
    fail_as_damaged_exr(error.what());
}

}  // namespace pluck::output
