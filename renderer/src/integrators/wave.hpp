// A batch of samples in flight, and the steps that the integrators are made of.
#pragma once

#include <array>
#include <deque>
#include <memory>
#include <span>

#include "integrators/hit_shader.hpp"
#include "integrators/path_guide.hpp"
#include "integrators/tracer.hpp"
#include "lights/lighting.hpp"

namespace pluck::renderer {

class Ground;

/// Everything that a sample depends on, besides its pixel and its index.
struct RenderContext {
    const World& world;
    const Lighting& lighting;
    CameraProjection projection;
    const RenderOptions& options;  ///< Resolved.
    const Ground* ground = nullptr;
};

/// One sample's estimate.
struct Sample {
    Vec3f radiance;
    float coverage = 0;
};

struct Guide {
    Vec3f albedo, normal;
    float depth = 0;
    bool done = false;  ///< Whether a surface that is not a mirror or glass has been met.
};

/// One thread's working memory, about two megabytes. Samples are numbered by their slots.
class Wave {
public:
    explicit Wave(const RenderContext& context)
        : context_(context),
          tracer_(context.world, context.projection.eye),
          shader_(context.world, context.options) {}

    const RenderContext& context() const { return context_; }
    Tracer& tracer() { return tracer_; }
    /// It knows more about the hits of the latest `advance`.
    HitShader& shader() { return shader_; }

    /// Guides the vertices from now on, or with null leaves them unguided.
    void guide_by(const GuidingField* field);
    /// For pilot paths, which would seldom find a small sun by way of glass or a mirror: to such
    /// paths, no sun has less than this spread. The picture is then wrong.
    void widen_suns(float spread) { caustic_spread_ = spread; }
    /// Only once there has been a field.
    const PathGuide& path_guide() const { return *path_guide_; }
    // Those of the latest `add_direct_light`.
    const Table<LightSample>& light_samples() const { return light_samples_; }
    const Table<BsdfEval>& bsdf_evals() const { return bsdf_evals_; }

    /// The pixels that `start` is for.
    Table<Pixel>& pixels() { return pixels_; }

    /// Tables of paths for the integrator to use as it likes. They stay where they are.
    Table<Path>& paths(std::size_t index);

    /// Fills `paths(0)` with `count` samples of each pixel: slot `s * pixels + p` is sample
    /// `first + s` of pixel p. They must fit a wave.
    void start(int first, int count);

    /// Traces the paths and looks up their surfaces. The vertices may be in another order.
    Vertices advance(Table<Path>& paths, int bounce);

    /// Adds the radiance of the emitters and infinite lights that the latest `advance` hit.
    void add_emission(const Vertices& vertices);

    /// Next-event estimation: samples one light at each vertex, and adds it if it is unoccluded.
    void add_direct_light(const Vertices& vertices, const LightSet& lights, bool mis);

    /// Adds white where nothing lies within `distance` in a random direction.
    void add_ambient_occlusion(const Vertices& vertices, float distance);

    void add(std::uint32_t slot, Vec3f radiance) { samples_[slot].radiance += radiance; }

    /// Covers a share of a sample that missed the scene with black, at this depth.
    void darken_background(std::uint32_t slot, float share, float depth) {
        samples_[slot].radiance *= 1 - share;
        if (!context_.options.transparent) return;
        samples_[slot].coverage = share;
        guides_[slot].depth = depth * share;
    }

    const Sample& sample(std::size_t slot) const { return samples_[slot]; }
    const Guide& guide(std::size_t slot) const { return guides_[slot]; }

private:
    void record_emitter_hit(const Path<Scalar>& path, const LocatedHit& hit);
    void record_guides(const Vertices& vertices);
    void add_unblocked(std::span<const std::uint8_t> blocked, int scatterings);
    Vec3f clamped(Vec3f radiance, int scatterings) const;

    Table<Pixel> pixels_;
    Table<LightSample> light_samples_;
    Table<BsdfEval> bsdf_evals_;
    Table<ShadowRay> shadows_, grazing_, legs_;
    Table<EmitterHit> emitter_hits_;
    Table<Contribution> contributions_;
    std::deque<Table<Path>> paths_;
    std::array<Sample, wave_size> samples_;
    std::array<Guide, wave_size> guides_;
    const RenderContext& context_;
    Tracer tracer_;
    HitShader shader_;
    const GuidingField* field_ = nullptr;
    float caustic_spread_ = 0;
    std::unique_ptr<PathGuide> path_guide_;
};

}  // namespace pluck::renderer
