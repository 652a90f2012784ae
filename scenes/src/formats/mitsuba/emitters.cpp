#include "formats/mitsuba/emitters.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <pluck/error.hpp>
#include <pluck/output/image_file.hpp>

#include "formats/common/frames.hpp"
#include "formats/mitsuba/sunsky.hpp"

namespace pluck::mitsuba {
namespace {

Rgb read_strength(const Plugin& emitter, std::string_view name, Textures& textures) {
    return textures.constant(emitter, name, {1, 1, 1}, Quantity::emission);
}

Light read_lamp(const Plugin& emitter, Textures& textures) {
    const Transform to_world = emitter.to_world();
    Light light{.position = to_world.translation, .direction = normalize(to_world.z)};
    if (emitter.type == "directional") {
        light.type = LightType::sun;
        light.intensity = read_strength(emitter, "irradiance", textures);
        if (const Property* given = emitter.find("direction")) light.direction = given->direction();
        return light;
    }
    light.intensity = read_strength(emitter, "intensity", textures);
    if (emitter.type == "point") {
        if (const Property* given = emitter.find("position")) light.position = given->vector();
        return light;
    }
    light.type = LightType::spot;
    light.falloff = SpotFalloff::linear;
    light.outer_angle = emitter.number("cutoff_angle", 20, 0, 180);
    light.inner_angle =
        emitter.number("beam_width", light.outer_angle * 0.75, 0, light.outer_angle);
    return light;
}

/// From version 2 on, Mitsuba has the middles of the first and last rows at the poles, where Pluck
/// has their edges. In a tall image, that is too little to be worth the blur of resampling.
Image with_poles_at_edges(Image image) {
    constexpr int tall = 256;
    const int rows = image.height();
    if (rows >= tall || rows == 1) return image;
    Image resampled(image.width(), std::max(tall, 4 * rows));
    for (int y = 0; y < resampled.height(); ++y) {
        const double place = (y + 0.5) / resampled.height() * (rows - 1);
        const int above = static_cast<int>(place);
        const auto share = static_cast<float>(place - above);
        for (int x = 0; x < image.width(); ++x) {
            resampled.set_rgb(x, y,
                              image.rgb(x, above) * (1 - share) + image.rgb(x, above + 1) * share);
        }
    }
    return resampled;
}

Environment read_envmap(const Plugin& emitter, Inputs& inputs) {
    emitter.ignore({"cache", "mis_compensation"});
    const Property& name = emitter.at("filename");
    const std::filesystem::path file = inputs.require(name.place, name.string());
    Image image;
    std::vector<std::string> warnings;
    try {
        image = read_image(file, warnings);
    } catch (const InputError& error) {
        name.place.fail(error.what());
    }
    for (const std::string& warning : warnings) inputs.warn(name.place, warning);
    if (!emitter.is_legacy()) image = with_poles_at_edges(std::move(image));
    if (!scenes::keeps_angles(emitter.to_world())) {
        inputs.warn(emitter.place, "an environment's transform only turns and mirrors it");
    }
    return {.color = Rgb{1, 1, 1} * static_cast<float>(emitter.number("scale", 1, 0)),
            .image = std::make_shared<const Image>(std::move(image)),
            .rotation = 180,  // the middle of Mitsuba's image is towards +z
            .orientation = scenes::orthonormalized(emitter.to_world())};
}

void read_emitter(const Plugin& emitter, Textures& textures, Scene& scene) {
    const std::string& type = emitter.type;
    const bool is_environment =
        type == "constant" || type == "envmap" || type == "sky" || type == "sunsky";
    if (is_environment && scene.environment)
        emitter.fail("is a second environment; a scene has one");

    if (type == "point" || type == "spot" || type == "directional") {
        scene.lights.push_back(read_lamp(emitter, textures));
    } else if (type == "constant") {
        emitter.ignore({"to_world"});
        scene.environment = Environment{read_strength(emitter, "radiance", textures)};
    } else if (type == "envmap") {
        scene.environment = read_envmap(emitter, textures.inputs);
    } else if (type == "sunsky" || type == "sky" || type == "sun") {
        read_sunsky(emitter, textures, scene);
    } else {
        textures.inputs.warn_of_whole(emitter, "is not supported, and is left out");
    }
    emitter.ignore({"sampling_weight"});
    textures.inputs.warn_of_unused(emitter);
}

}  // namespace

void read_emitters(const Plugin& root, Textures& textures, Scene& scene) {
    const std::vector<const Plugin*> emitters = root.children("emitter");
    for (const Plugin* emitter : emitters) {
        if (emitter->type != "area") read_emitter(*emitter, textures, scene);  // shapes refer to it
    }
    const auto emits = [](const Material& material) { return material.emission != Rgb{}; };
    if (!emitters.empty() || std::ranges::any_of(scene.materials, emits)) return;
    if (!root.is_legacy()) return textures.inputs.warn(root.place, "the scene has no emitter");
    textures.inputs.warn(root.place,
                         "the scene has no emitter, so it gets a sun and sky, as in 0.x");
    read_sunsky({.tag = "emitter", .type = "sunsky", .place = root.place}, textures, scene);
}

}  // namespace pluck::mitsuba
