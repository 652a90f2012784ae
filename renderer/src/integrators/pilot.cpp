#include "integrators/pilot.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <numeric>

#include <pluck/accel/runtime.hpp>

#include "integrators/integrators.hpp"

namespace pluck::renderer {
namespace {

/// A wave over an even grid of the whole picture's pixels.
class Pilot {
public:
    static constexpr std::uint32_t columns = 64, rows = wave_size / columns;

    explicit Pilot(const RenderContext& context, bool transparent = true)
        : options_{.integrator = context.options.integrator,
                   .max_bounces = 8,
                   .transparent = transparent},
          context_{context.world, context.lighting, context.projection, options_},
          wave_(std::make_unique<Wave>(context_)) {
        context_.projection.right *= static_cast<float>(*context.options.width) / columns;
        context_.projection.down *= static_cast<float>(*context.options.height) / rows;
        for (std::uint32_t i = 0; i < wave_size; ++i) {
            wave_->pixels().push_back({i % columns, i / columns});
        }
    }

    Wave& wave() { return *wave_; }

    /// Scatters one sample of each pixel a few times, and shows `visit` each set of vertices.
    template <class Visit>
    void random_walk(int sample, const Visit& visit) {
        constexpr int bounces = 3;
        wave_->start(sample, 1);
        for (int bounce = 0; bounce <= bounces; ++bounce) {
            const Vertices vertices = wave_->advance(wave_->paths(bounce % 2), bounce);
            visit(vertices);
            Table<Path>& next = wave_->paths((bounce + 1) % 2);
            next.clear();
            scatter(vertices, false, next);
        }
    }

private:
    RenderOptions options_;
    RenderContext context_;
    std::unique_ptr<Wave> wave_;
};

/// Where scattered rays leave the scene.
struct Escapes {
    DirectionGrid throughput{32};  ///< Per unit solid angle.
    int scattered = 0, escaped = 0;

    void add(const Vertices& vertices) {
        for (std::size_t row = 0; row < vertices.paths.size(); ++row) {
            const Path<Scalar> path = vertices.paths[row];
            if (path.pdf == 0) continue;
            ++scattered;
            if (vertices.surfaces[row].ray_offset > 0) continue;
            ++escaped;
            throughput.cells[throughput.cell_of(path.direction)] +=
                std::min(max_component(path.throughput), 1.f) /
                throughput.solid_angle(path.direction);
        }
    }

    void add(const Escapes& other) {
        scattered += other.scattered;
        escaped += other.escaped;
        for (std::size_t i = 0; i < throughput.cells.size(); ++i)
            throughput.cells[i] += other.throughput.cells[i];
    }
};

/// Waves are traced a thread each, and joined in order until there are enough. Any beyond are
/// dropped, so the threads change nothing.
Escapes find_escapes(const RenderContext& context) {
    constexpr int most_waves = 16, enough_escapes = 4000;
    // Far more threads than this would only trace waves that an open scene has no use for.
    const int abreast = std::min(static_cast<int>(thread_count()), most_waves / 2);
    std::vector<std::unique_ptr<Pilot>> pilots(abreast);
    std::array<Escapes, most_waves> waves;
    Escapes escapes;
    for (int wave = 0; wave < most_waves && escapes.escaped < enough_escapes; ++wave) {
        if (wave % abreast == 0) {
            tbb::parallel_for(wave, std::min(wave + abreast, most_waves), [&](int sample) {
                std::unique_ptr<Pilot>& pilot = pilots[sample % abreast];
                if (!pilot) pilot = std::make_unique<Pilot>(context);
                pilot->random_walk(sample, [&](const Vertices& at) { waves[sample].add(at); });
            });
        }
        escapes.add(waves[wave]);
    }
    return escapes;
}

/// Whether the surface gathers light from behind itself too.
bool is_frosted(const Vertices& vertices, std::size_t row) {
    const std::uint32_t lobes = vertices.surfaces[row].lobes;
    if (!(lobes & lobe::transmission) || (lobes & lobe::pane)) return false;
    const SpecularParams<Scalar> specular = vertices.bsdfs->specular[row];
    return std::max(specular.alpha_x, specular.alpha_y) > smooth_alpha;
}

/// Whether the surface has a colour to show, as the black parts of a baked texture have not.
bool is_reflector(const Vertices& vertices, std::size_t row) {
    constexpr float dullest_metal = 0.1f;
    const SurfaceInteraction<Scalar> surface = vertices.surfaces[row];
    if (surface.ray_offset == 0) return false;
    if (max_component(surface.diffuse) > 0) return true;
    return (surface.lobes & lobe::specular) &&
           max_component(vertices.bsdfs->specular[row].f0) > dullest_metal;
}

/// The root mean square of the cosine to a sun, taken as 0 in shadow, and weighted by throughput.
/// It is never quite 0, as the sun may shine where the pilot did not look.
float sun_visibility(Pilot& pilot, const Sun& sun) {
    const auto shadows = std::make_unique<Table<ShadowRay>>();
    double lit = 0.01, all = 1;
    pilot.random_walk(0, [&](const Vertices& vertices) {
        shadows->clear();
        for (std::uint32_t row = 0; row < vertices.paths.size(); ++row) {
            const SurfaceInteraction<Scalar> surface = vertices.surfaces[row];
            if (surface.ray_offset == 0) continue;
            const float weight = std::min(max_component(vertices.paths[row].throughput), 1.f);
            const float cosine = dot(surface.normal, sun.direction);
            all += weight;
            if (!(cosine > 0) && !is_frosted(vertices, row)) continue;
            shadows->push_back(
                {surface.position + surface.normal * std::copysign(surface.ray_offset, cosine),
                 sun.direction, Ray{}.t_max, Vec3f{1, 1, 1} * (weight * cosine * cosine), row});
        }
        const auto blocked = pilot.wave().tracer().attenuate(*shadows, false);
        for (std::size_t i = 0; i < blocked.size(); ++i)
            lit += blocked[i] ? 0 : max_component((*shadows)[i].radiance);
    });
    return static_cast<float>(std::sqrt(lit / all));
}

float sum_of(const DirectionGrid& grid) {
    return static_cast<float>(std::accumulate(grid.cells.begin(), grid.cells.end(), 0.0));
}

/// The importance of each direction, with a mean of about 1. Variance is least for the square
/// root of how often it is unoccluded, and none is ruled out on so little evidence.
DirectionGrid direction_importance(const Escapes& escapes) {
    DirectionGrid importance = escapes.throughput.blurred();
    for (float& cell : importance.cells) cell = std::sqrt(cell);
    const float mean = sum_of(importance) / static_cast<float>(importance.cells.size());
    for (float& cell : importance.cells) cell = mean > 0 ? 0.05f + cell / mean : 1;
    return importance;
}

}  // namespace

Brightness measure_brightness(const RenderContext& context) {
    // Reflected light is noisy, so it is averaged over blocks of pixels. Emitted light is not, so
    // that thin glowing lines do not pass for a lit surface.
    constexpr int waves = 8;
    constexpr std::size_t block_side = 2;
    struct Block {
        std::vector<Vec3f> emitted;
        Vec3d reflected;
        std::size_t reflectors = 0;
    };
    std::vector<Block> blocks(wave_size / (block_side * block_side));
    Pilot pilot(context, false);
    Wave& wave = pilot.wave();
    std::vector<Vec3f> emitted(wave_size);
    std::vector<bool> reflects(wave_size);
    double background = 0, escaped = 0;
    for (int sample = 0; sample < waves; ++sample) {
        wave.start(sample, 1);
        const Vertices seen = wave.advance(wave.paths(0), 0);
        for (std::size_t row = 0; row < seen.paths.size(); ++row)
            reflects[seen.paths[row].slot] = is_reflector(seen, row);
        wave.add_emission(seen);
        for (std::size_t slot = 0; slot < wave_size; ++slot)
            emitted[slot] = wave.sample(slot).radiance;
        wave.start(sample, 1);
        integrate(wave);
        for (std::size_t slot = 0; slot < wave_size; ++slot) {
            const Sample& found = wave.sample(slot);
            if (!is_finite(found.radiance)) continue;
            if (found.coverage == 0) {
                background += max_component(found.radiance);
                escaped += 1;
                continue;
            }
            const std::size_t x = slot % Pilot::columns, y = slot / Pilot::columns;
            Block& block = blocks[y / block_side * (Pilot::columns / block_side) + x / block_side];
            block.emitted.push_back(emitted[slot]);
            block.reflected += Vec3d(found.radiance - emitted[slot]);
            if (reflects[slot] && emitted[slot] == Vec3f{}) ++block.reflectors;
        }
    }
    Brightness picture;
    if (escaped > 0.1 * waves * wave_size)
        picture.background = static_cast<float>(background / escaped);
    for (const Block& block : blocks) {
        if (block.emitted.empty()) continue;
        const auto reflected = Vec3f(block.reflected / static_cast<double>(block.emitted.size()));
        for (const Vec3f own : block.emitted)
            picture.surfaces.push_back(max_component(own + reflected));
        picture.reflectors.insert(picture.reflectors.end(), block.reflectors,
                                  max_component(reflected));
    }
    std::ranges::sort(picture.surfaces);
    std::ranges::sort(picture.reflectors);
    return picture;
}

float typical_brightness(const RenderContext& context, int waves, float caustic_spread) {
    Pilot pilot(context);
    Wave& wave = pilot.wave();
    wave.widen_suns(caustic_spread);
    double roots = 0, covered = 0;
    for (int sample = 0; sample < waves; ++sample) {
        wave.start(sample, 1);
        integrate(wave);
        for (std::size_t slot = 0; slot < wave_size; ++slot) {
            const auto [radiance, coverage] = wave.sample(slot);
            const float brightness = luminance({radiance.x, radiance.y, radiance.z});
            if (brightness > 0 && std::isfinite(brightness)) roots += std::sqrt(brightness);
            covered += coverage;
        }
    }
    return covered > 0 ? static_cast<float>(roots * roots / (covered * covered)) : 0;
}

void tune_sun_sampling(const RenderContext& context, Lighting& lighting) {
    constexpr std::size_t most_suns = 16;
    const std::vector<Sun>& suns = lighting.pooled().suns;
    if (suns.empty() || suns.size() > most_suns) return;
    Pilot pilot(context);
    std::vector<float> visibilities(suns.size());
    for (std::size_t i = 0; i < suns.size(); ++i) visibilities[i] = sun_visibility(pilot, suns[i]);
    lighting.set_sun_visibilities(visibilities);
}

void tune_sky_sampling(const RenderContext& context, Lighting& lighting) {
    if (lighting.sky().black()) return;
    const Escapes escapes = find_escapes(context);
    const float openness =
        static_cast<float>(escapes.escaped + 1) / static_cast<float>(escapes.scattered + 1);
    // Scattered rays alone are the best way to an even sky that is in plain view.
    if (openness > 0.5f && lighting.sky().even()) return;

    DirectionGrid weights = power_per_cell(lighting.sky());
    const DirectionGrid importance = direction_importance(escapes);
    const int ratio = weights.side / importance.side;
    for (int y = 0; y < weights.side; ++y) {
        for (int x = 0; x < weights.side; ++x) {
            weights.cells[y * weights.side + x] *=
                importance.cells[y / ratio * importance.side + x / ratio];
        }
    }
    // Light from all around, 4 pi times the radiance, gives an irradiance of pi times it.
    lighting.set_sky_distribution(weights, sum_of(weights) / 4 * std::sqrt(openness));
}

}  // namespace pluck::renderer
