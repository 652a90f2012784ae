#include "lights/lighting.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>
#include <tuple>

#include "geometry/angles.hpp"
#include "textures/texture.hpp"

namespace pluck::renderer {
namespace {

/// With more punctual lights and suns than this, Whitted's integrator samples one too.
constexpr std::size_t most_separate_lights = 16;

Emitter<Scalar> spot_light(const Light& light, Vec3f position) {
    const double inner = std::cos(radians(light.inner_angle)),
                 outer = std::cos(radians(light.outer_angle));
    const double scale = 1 / std::max(inner - outer, 1e-5);
    return {.corner = position,
            .axis = Vec3f(normalize(light.direction)),
            .color = to_vector(light.intensity),
            .cone_scale = static_cast<float>(scale),
            .cone_offset = static_cast<float>(-outer * scale),
            .linear_falloff = light.falloff == SpotFalloff::linear ? 1.f : 0.f};
}

/// Sets the probabilities of the suns and the environment by the irradiance expected of each.
void balance_infinite_lights(LightSet& lights, float sky_irradiance) {
    float total = 0;
    for (Sun& sun : std::views::reverse(lights.suns)) {
        const float irradiance = max_component(sun.irradiance) * sun.visibility;
        total += irradiance;
        sun.probability = irradiance / total;
    }
    lights.infinite_irradiance = total + sky_irradiance;
    lights.sky_probability = lights.suns.empty() ? 1 : sky_irradiance / lights.infinite_irradiance;
}

/// The mean over a few points of what textures and opacity leave of the material's emission.
float mean_emission_scale(const World& world, SurfacePoint point, Vec3f emission) {
    constexpr int side = 4;
    float sum = 0;
    for (int i = 0; i < side; ++i) {
        for (int j = 0; j < side; ++j) {
            point.u = (static_cast<float>(i) + 1.f / 3) / side;
            point.v = (static_cast<float>(j) + 1.f / 3) / side;
            if (i + j >= side) point = {point.instance, point.triangle, 1 - point.u, 1 - point.v};
            sum += max_component(world.emission(point)) * world.opacity(point);
        }
    }
    return sum / (side * side * max_component(emission));
}

/// For each shape, its triangles that have an emitting material.
std::vector<std::vector<std::uint32_t>> emitting_triangles(const World& world) {
    std::vector<std::vector<std::uint32_t>> lists;
    for (const Shape& shape : world.scene().shapes) {
        std::vector<std::uint32_t>& list = lists.emplace_back();
        if (shape.triangle_materials.empty() && !world.prepared_material(shape.material).emissive)
            continue;
        for (std::uint32_t i = 0; i < shape.mesh.triangles().size(); ++i) {
            if (world.prepared_material(shape.material_of(i)).emissive) list.push_back(i);
        }
    }
    return lists;
}

}  // namespace

Emitter<Scalar> point_light(Vec3f position, Vec3f intensity) {
    return {.corner = position, .axis = {0, 1, 0}, .color = intensity, .cone_offset = 1};
}

AnalyticLights scene_lights(const World& world) {
    AnalyticLights analytic;
    if (world.scene().environment)
        analytic.sky = make_environment_light(*world.scene().environment);
    for (const Light& light : world.scene().lights) {
        if (!(max_component(light.intensity) > 1e-30f)) continue;
        if (light.type == LightType::sun) {
            analytic.suns.push_back(
                {Vec3f(-normalize(light.direction)), to_vector(light.intensity),
                 static_cast<float>(std::tan(radians(light.angular_diameter / 2))), light.visible});
            continue;
        }
        const auto position = Vec3f(light.position - world.geometry().tree().origin());
        Emitter<Scalar> punctual = light.type == LightType::spot
                                       ? spot_light(light, position)
                                       : point_light(position, to_vector(light.intensity));
        // A light is often put right on a ceiling, which must not hide it.
        punctual.position_error = 0x1p-21f * max_component(abs(position));
        if (light.range > 0)
            punctual.inverse_range = static_cast<float>(std::min(1 / light.range, 1e30));
        analytic.punctual_lights.push_back(punctual);
    }
    return analytic;
}

Lighting Lighting::for_trial(const World& world, AnalyticLights analytic, Integrator integrator) {
    constexpr std::size_t most_triangles = 1 << 15;
    const auto lists = emitting_triangles(world);
    std::size_t count = 0;
    for (const MeshInstance& instance : world.scene().instances)
        count += lists[instance.mesh].size();
    return {world, std::move(analytic), integrator,
            count <= most_triangles || integrator != Integrator::path};
}

Lighting::Lighting(const World& world, AnalyticLights analytic, Integrator integrator,
                   bool sample_triangles)
    : sky_(std::move(analytic.sky)) {
    if (integrator == Integrator::ao) return;
    if (integrator == Integrator::whitted) ambient_ = Ambient(sky_);
    if (integrator == Integrator::whitted &&
        analytic.punctual_lights.size() + analytic.suns.size() <= most_separate_lights) {
        const float whole = 1;
        for (const Emitter<Scalar>& punctual : analytic.punctual_lights)
            separate_.push_back({.tree = build_light_tree({&punctual, 1}, {&whole, 1})});
        for (const Sun& sun : analytic.suns)
            balance_infinite_lights(
                separate_.emplace_back(LightSet{.suns = {{sun.direction, sun.irradiance}}}), 0);
        analytic.punctual_lights.clear();
        analytic.suns.clear();
    }

    // Makes up for the slant of the light from the rim of a disc.
    for (Sun& sun : analytic.suns) sun.irradiance *= (1 + std::hypot(1.f, sun.spread)) / 2;

    std::vector<Emitter<Scalar>> emitters;
    std::vector<float> brightness;
    if (sample_triangles) add_triangles(world, emitters, brightness);
    emitters.insert(emitters.end(), analytic.punctual_lights.begin(),
                    analytic.punctual_lights.end());
    brightness.resize(emitters.size(), 1);
    pooled_ = {.tree = build_light_tree(emitters, brightness), .suns = std::move(analytic.suns)};
    balance_infinite_lights(pooled_, 0);
    for (std::uint32_t emitter = 0; emitter < emitters.size(); ++emitter) {
        const std::uint32_t input = pooled_.tree.input_index[emitter];
        if (input < area_lights_.size()) area_lights_[input].emitter = emitter;
    }
}

// A triangle that is left out still shines, on the scattered rays that find it.
void Lighting::add_triangles(const World& world, std::vector<Emitter<Scalar>>& emitters,
                             std::vector<float>& brightness) {
    const Scene& scene = world.scene();
    const auto lists = emitting_triangles(world);
    for (std::uint32_t instance = 0; instance < scene.instances.size(); ++instance) {
        for (const std::uint32_t triangle : lists[scene.instances[instance].mesh]) {
            if (emitters.size() >= LightTree::max_emitters) return;
            const SurfacePoint point{instance, triangle, 0, 0};
            const WorldTriangle face = world.geometry().world_triangle(point);
            const PreparedMaterial& material = world.prepared_material(world.material_at(point));
            const Vec3f emission = material.emission;
            const bool textured = material.source->emission_texture || world.cut_out(point);
            const float share = textured ? mean_emission_scale(world, point, emission) : 1;
            const float area = face.area();
            if (!std::isnormal(share * area)) continue;
            for (const float side : {1.f, -1.f}) {
                if (side < 0 && material.source->backface != Backface::emits) break;
                emitters.push_back({face.corner, face.edge1, face.edge2, face.normal() * side,
                                    emission, area, 0, 0, face.position_error});
                brightness.push_back(share);
                area_lights_.push_back({instance, triangle, no_emitter, textured});
            }
            any_textured_ |= textured;
        }
    }
}

void Lighting::set_sun_visibilities(std::span<const float> visibilities) {
    for (std::size_t i = 0; i < visibilities.size(); ++i)
        pooled_.suns[i].visibility = visibilities[i];
    balance_infinite_lights(pooled_, 0);
}

void Lighting::set_sky_distribution(const DirectionGrid& weights, float irradiance) {
    pooled_.sky_distribution = build_direction_distribution(weights);
    if (pooled_.sky_distribution.levels > 0) balance_infinite_lights(pooled_, irradiance);
}

std::uint32_t Lighting::emitter_at(SurfacePoint point, bool back) const {
    const auto key = [](const auto& at) { return std::tuple(at.instance, at.triangle); };
    const auto found = std::ranges::lower_bound(area_lights_, key(point), {}, key);
    if (found == area_lights_.end() || key(*found) != key(point)) return no_emitter;
    return found[back].emitter;
}

void Lighting::apply_textures(const World& world, Table<LightSample>& samples) const {
    if (!any_textured_) return;
    for (std::size_t row = 0; row < samples.size(); ++row) {
        LightSample<Scalar> sample = samples[row];
        if (sample.emitter == no_emitter) continue;
        const std::uint32_t input = pooled_.tree.input_index[sample.emitter];
        if (input >= area_lights_.size() || !area_lights_[input].textured) continue;
        const SurfacePoint point{area_lights_[input].instance, area_lights_[input].triangle,
                                 sample.u, sample.v};
        const Vec3f whole =
            max(pooled_.tree.emitters[sample.emitter].color, {1e-30f, 1e-30f, 1e-30f});
        const Vec3f left = world.emission(point) * world.opacity(point);
        sample.value = sample.value * Vec3f{left.x / whole.x, left.y / whole.y, left.z / whole.z};
        samples.set(row, sample);
    }
}

}  // namespace pluck::renderer
