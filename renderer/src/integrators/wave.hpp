// A batch of samples in flight, and the steps that the integrators are made of.
#pragma once

#include <array>
#include <deque>
#include <span>

#include "integrators/stages.hpp"
#include "integrators/tracer.hpp"
#include "lights/lighting.hpp"

namespace pluck::renderer {

/// Everything that a sample depends on, besides its pixel and its index.
struct Shot {
    const World& world;
    const Lighting& lighting;
    Lens lens;
    const RenderOptions& options;  ///< Resolved.
};

/// What one sample has found.
struct Sample {
    Vec3f light;
    float coverage = 0;
};

struct Guide {
    Vec3f albedo, normal;
    float depth = 0;
    bool settled = false;  ///< Whether a surface that is not a mirror or glass has been met.
};

/// One thread's working memory, about a megabyte. Samples are numbered by their slots.
class Wave {
public:
    explicit Wave(const Shot& shot) : shot_(shot), tracer_(shot.world) {}

    const Shot& shot() const { return shot_; }
    Tracer& tracer() { return tracer_; }

    /// The pixels that `start` is for.
    Table<Pixel>& pixels() { return pixels_; }

    /// Tables of paths for the integrator to use as it likes. They stay where they are.
    Table<Path>& paths(std::size_t index);

    /// Fills `paths(0)` with `count` samples of each pixel: slot `s * pixels + p` is sample
    /// `first + s` of pixel p. They must fit a wave.
    void start(int first, int count);

    /// Traces the paths and looks up their surfaces.
    Vertices advance(const Table<Path>& paths, int bounce);

    /// Adds the light of the emitters and the sky that the latest `advance` met.
    void add_emission(const Vertices& vertices);

    /// Samples one of the lights at each vertex, and adds what is not in shadow.
    void add_direct_light(const Vertices& vertices, const Lights& lights, bool mis);

    /// Adds white where nothing lies within `distance` in a random direction.
    void add_openness(const Vertices& vertices, float distance);

    /// Makes every lobe of the latest `advance` at least this wide.
    void roughen(float alpha);

    void add(std::uint32_t slot, Vec3f light) { samples_[slot].light += light; }

    const Sample& sample(std::size_t slot) const { return samples_[slot]; }
    const Guide& guide(std::size_t slot) const { return guides_[slot]; }

private:
    /// A contact whose textures or vertex colours are yet to be read.
    struct Textured {
        Place place;
        Uv uv;
        const Look* look;
        std::size_t row;
    };

    void fetch_contacts(const Table<Path>& paths, std::span<const Hit> hits, int bounce);
    void fetch_contact(const Table<Path>& paths, std::size_t row, const Hit& hit);
    void apply_textures();
    void note_emitter(const Path<One>& path, Place place, float distance);
    void note_guides(const Vertices& vertices, std::span<const Hit> hits);
    void add_unshadowed(int scatterings, bool coherent);
    Vec3f clamped(Vec3f light, int scatterings) const;

    Table<Pixel> pixels_;
    Table<Contact> contacts_;
    Table<Tilt> tilts_;
    Table<Surface> surfaces_;
    Table<Finish> finishes_;
    Table<LightSample> light_samples_;
    Table<Response> responses_;
    Table<Shadow> shadows_;
    Table<Glow> glows_;
    Table<Gain> gains_;
    std::deque<Table<Path>> paths_;
    std::array<Sample, wave_size> samples_;
    std::array<Guide, wave_size> guides_;
    std::array<Textured, wave_size> textured_;
    std::size_t textured_count_ = 0;
    const Shot& shot_;
    Tracer tracer_;
};

}  // namespace pluck::renderer
