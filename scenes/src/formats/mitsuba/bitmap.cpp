#include "formats/mitsuba/bitmap.hpp"

#include <cstddef>
#include <cstdint>
#include <string>

#include <fmt/format.h>

namespace pluck::mitsuba {
namespace {

Wrap read_wrap(const Plugin& bitmap, std::string_view name, Wrap absent, Inputs& inputs) {
    const Property* mode = bitmap.find(name);
    if (!mode) return absent;
    const std::size_t index =
        mode->choice({"repeat", "clamp", "mirror", "zero", "black", "one", "white"});
    if (index <= static_cast<std::size_t>(Wrap::mirror)) return static_cast<Wrap>(index);
    inputs.warn(mode->place,
                fmt::format("the wrap mode \"{}\" is approximated by \"clamp\"", mode->string()));
    return Wrap::clamp;
}

/// In 0.x, a gamma of -1 is sRGB and 0 is the file's own.
Texture::Encoding read_encoding(const Plugin& bitmap, Inputs& inputs) {
    const double gamma = bitmap.number("gamma", 0);
    if (bitmap.boolean("raw", false) || gamma == 1) return Texture::Encoding::linear;
    if (gamma > 0) {
        inputs.warn(bitmap.place,
                    fmt::format("a bitmap's gamma of {} is approximated by sRGB", gamma));
    }
    return Texture::Encoding::srgb;
}

}  // namespace

UvTransform read_uv_transform(const Plugin& texture) {
    const auto uv = [](double u, double v) {
        return Uv{static_cast<float>(u), static_cast<float>(v)};
    };
    if (const Property* to_uv = texture.find("to_uv")) {
        const Transform& t = to_uv->transform();
        return {uv(t.x.x, t.x.y), uv(t.y.x, t.y.y), uv(t.translation.x, t.translation.y)};
    }
    const double scale = texture.number("uvscale", 1);
    return {uv(texture.number("uscale", scale), 0), uv(0, texture.number("vscale", scale)),
            uv(texture.number("uoffset", 0), texture.number("voffset", 0))};
}

Texture read_bitmap(const Plugin& bitmap, Inputs& inputs) {
    bitmap.ignore({"accel", "format", "cache", "max_anisotropy"});
    Texture texture{.transform = read_uv_transform(bitmap),
                    .luminance = true,
                    .encoding = read_encoding(bitmap, inputs),
                    .mipmaps = bitmap.is_legacy()};
    const Wrap wrap = read_wrap(bitmap, "wrap_mode", Wrap::repeat, inputs);
    texture.wrap_u = read_wrap(bitmap, "wrap_mode_u", wrap, inputs);
    texture.wrap_v = read_wrap(bitmap, "wrap_mode_v", wrap, inputs);
    if (const Property* filter = bitmap.find("filter_type")) {
        const std::size_t kind = filter->choice({"nearest", "bilinear", "trilinear", "ewa"});
        texture.nearest = kind == 0;
        texture.mipmaps = kind > 1;
    }
    if (const Property* channel = bitmap.find("channel"); channel && !channel->string().empty()) {
        const std::size_t index = channel->choice({"r", "g", "b", "a", "y"});
        texture.luminance = index == 4;
        texture.channel = static_cast<std::uint8_t>(index % 4);
    }

    const Property& name = bitmap.at("filename");
    const auto file = inputs.find(name.place, name.string());
    // Raw, since Mitsuba heeds no colour profile.
    texture.image = inputs.context.texture(file ? file->parent_path() : name.place.file->folder,
                                           file ? file->filename().string() : name.string(),
                                           name.place.text(), TextureUse::raw);
    return texture;
}

}  // namespace pluck::mitsuba
