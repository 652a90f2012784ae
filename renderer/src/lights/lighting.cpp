#include "lights/lighting.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <tuple>

#include "geometry/angles.hpp"
#include "textures/texture.hpp"

namespace pluck::renderer {
namespace {

/// With more lamps and suns than this, Whitted's integrator samples one too.
constexpr std::size_t most_separate_lights = 16;

/// The falloff is that of glTF's KHR_lights_punctual.
Emitter<One> spot_lamp(const Light& light, Vec3f position) {
    const double inner = std::cos(radians(light.inner_angle)),
                 outer = std::cos(radians(light.outer_angle));
    const double scale = 1 / std::max(inner - outer, 1e-5);
    return {.corner = position,
            .axis = Vec3f(normalize(light.direction)),
            .color = to_vector(light.intensity),
            .cone_scale = static_cast<float>(scale),
            .cone_offset = static_cast<float>(-outer * scale)};
}

/// Shares the distant samples out by the irradiance expected of each sun and of the sky.
void balance_distant(Lights& lights, float sky_irradiance) {
    float total = sky_irradiance;
    for (Sun& sun : std::views::reverse(lights.suns)) {
        const float irradiance = max_component(sun.irradiance) * sun.exposure;
        total += irradiance;
        sun.chance = irradiance / total;
    }
    lights.sky_chance = 1;
    for (const Sun& sun : lights.suns) lights.sky_chance *= 1 - sun.chance;
    lights.distant_irradiance = total;
}

/// The mean over a few points of what textures and opacity leave of the material's emission.
float mean_share(const World& world, Place place, Vec3f emission) {
    constexpr int side = 4;
    float sum = 0;
    for (int i = 0; i < side; ++i) {
        for (int j = 0; j < side; ++j) {
            place.u = (static_cast<float>(i) + 1.f / 3) / side;
            place.v = (static_cast<float>(j) + 1.f / 3) / side;
            if (i + j >= side) place = {place.instance, place.triangle, 1 - place.u, 1 - place.v};
            sum += max_component(world.emission(place)) * world.opacity(place);
        }
    }
    return sum / (side * side * max_component(emission));
}

/// For each shape, its triangles that have an emitting material.
std::vector<std::vector<std::uint32_t>> emitting_triangles(const World& world) {
    std::vector<std::vector<std::uint32_t>> lists;
    for (const Shape& shape : world.scene().shapes) {
        std::vector<std::uint32_t>& list = lists.emplace_back();
        if (shape.triangle_materials.empty() && !world.look(shape.material).glows) continue;
        for (std::uint32_t i = 0; i < shape.mesh.triangles().size(); ++i) {
            if (world.look(shape.material_of(i)).glows) list.push_back(i);
        }
    }
    return lists;
}

}  // namespace

Emitter<One> point_lamp(Vec3f position, Vec3f intensity) {
    return {.corner = position, .axis = {0, 1, 0}, .color = intensity, .cone_offset = 1};
}

Rig scene_rig(const World& world) {
    Rig rig;
    if (world.scene().environment) rig.sky = make_sky(*world.scene().environment);
    for (const Light& light : world.scene().lights) {
        if (!(max_component(light.intensity) > 1e-30f)) continue;
        if (light.type == LightType::sun) {
            rig.suns.push_back({Vec3f(-normalize(light.direction)), to_vector(light.intensity),
                                static_cast<float>(std::tan(radians(light.angular_diameter / 2)))});
            continue;
        }
        const auto position = Vec3f(light.position - world.geometry().tree().origin());
        Emitter<One> lamp = light.type == LightType::spot
                                ? spot_lamp(light, position)
                                : point_lamp(position, to_vector(light.intensity));
        // A lamp is often put right on a ceiling, which must not hide it.
        lamp.slack = 0x1p-21f * max_component(abs(position));
        rig.lamps.push_back(lamp);
    }
    return rig;
}

bool has_area_lights(const World& world) {
    const Scene& scene = world.scene();
    const auto lists = emitting_triangles(world);
    return std::ranges::any_of(scene.instances, [&](const MeshInstance& instance) {
        return std::ranges::any_of(lists[instance.mesh], [&](std::uint32_t triangle) {
            const Material& material =
                scene.materials[scene.shapes[instance.mesh].material_of(triangle)];
            return !material.emission_texture || max_component(material.emission) > 1;
        });
    });
}

Lighting::Lighting(const World& world, Rig rig, Integrator integrator) : sky_(std::move(rig.sky)) {
    if (integrator == Integrator::ao) return;
    if (integrator == Integrator::whitted) ambient_ = Ambient(sky_);
    if (integrator == Integrator::whitted &&
        rig.lamps.size() + rig.suns.size() <= most_separate_lights) {
        const float whole = 1;
        for (const Emitter<One>& lamp : rig.lamps)
            separate_.push_back({.tree = build_light_tree({&lamp, 1}, {&whole, 1})});
        for (const Sun& sun : rig.suns)
            balance_distant(
                separate_.emplace_back(Lights{.suns = {{sun.direction, sun.irradiance}}}), 0);
        rig.lamps.clear();
        rig.suns.clear();
    }

    // Makes up for the slant of the light from the rim of a disc.
    for (Sun& sun : rig.suns) sun.irradiance *= (1 + std::hypot(1.f, sun.spread)) / 2;

    std::vector<Emitter<One>> emitters;
    std::vector<float> brightness;
    add_triangles(world, emitters, brightness);
    emitters.insert(emitters.end(), rig.lamps.begin(), rig.lamps.end());
    brightness.resize(emitters.size(), 1);
    pooled_ = {.tree = build_light_tree(emitters, brightness), .suns = std::move(rig.suns)};
    balance_distant(pooled_, 0);
    for (std::uint32_t emitter = 0; emitter < emitters.size(); ++emitter) {
        const std::uint32_t input = pooled_.tree.input_index[emitter];
        if (input < sources_.size()) sources_[input].emitter = emitter;
    }
}

// A triangle that is left out still shines, on the scattered rays that find it.
void Lighting::add_triangles(const World& world, std::vector<Emitter<One>>& emitters,
                             std::vector<float>& brightness) {
    const Scene& scene = world.scene();
    const auto lists = emitting_triangles(world);
    for (std::uint32_t instance = 0; instance < scene.instances.size(); ++instance) {
        for (const std::uint32_t triangle : lists[scene.instances[instance].mesh]) {
            if (emitters.size() == LightTree::max_emitters) return;
            const Place place{instance, triangle, 0, 0};
            const Patch patch = world.geometry().patch(place);
            const std::uint32_t material = world.material_at(place);
            const Vec3f emission = to_vector(scene.materials[material].emission);
            const bool varies =
                scene.materials[material].emission_texture || world.look(material).cut_out;
            const float share = varies ? mean_share(world, place, emission) : 1;
            const float area = patch.area();
            if (!std::isnormal(share * area)) continue;
            emitters.push_back({patch.corner, patch.edge1, patch.edge2, patch.normal(), emission,
                                area, 0, 0, patch.slack});
            brightness.push_back(share);
            sources_.push_back({instance, triangle, no_emitter, varies});
            any_varies_ |= varies;
        }
    }
}

void Lighting::expose_suns(std::span<const float> exposures) {
    for (std::size_t i = 0; i < exposures.size(); ++i) pooled_.suns[i].exposure = exposures[i];
    balance_distant(pooled_, 0);
}

void Lighting::aim_at_sky(const DirectionGrid& weights, float irradiance) {
    pooled_.sky_map = build_direction_map(weights);
    if (pooled_.sky_map.levels > 0) balance_distant(pooled_, irradiance);
}

std::uint32_t Lighting::emitter_at(Place place) const {
    const auto key = [](const auto& at) { return std::tuple(at.instance, at.triangle); };
    const auto found = std::ranges::lower_bound(sources_, key(place), {}, key);
    return found != sources_.end() && key(*found) == key(place) ? found->emitter : no_emitter;
}

void Lighting::apply_textures(const World& world, Table<LightSample>& samples) const {
    if (!any_varies_) return;
    for (std::size_t row = 0; row < samples.size(); ++row) {
        LightSample<One> sample = samples[row];
        if (sample.emitter == no_emitter) continue;
        const std::uint32_t input = pooled_.tree.input_index[sample.emitter];
        if (input >= sources_.size() || !sources_[input].varies) continue;
        const Place place{sources_[input].instance, sources_[input].triangle, sample.u, sample.v};
        const Vec3f whole =
            max(pooled_.tree.emitters[sample.emitter].color, {1e-30f, 1e-30f, 1e-30f});
        const Vec3f left = world.emission(place) * world.opacity(place);
        sample.value = sample.value * Vec3f{left.x / whole.x, left.y / whole.y, left.z / whole.z};
        samples.set(row, sample);
    }
}

}  // namespace pluck::renderer
