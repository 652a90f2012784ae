// From a scene to a picture: in one call, or pass by pass.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <pluck/renderer/film.hpp>
#include <pluck/renderer/options.hpp>

namespace pluck {

/// The `Layer::color` of a whole render, made on all threads. Throws InputError for a scene or
/// options that make no sense.
Image render(const Scene& scene, const RenderOptions& options = {});

/// The work done by one call.
struct RenderStats {
    std::uint64_t samples = 0;  ///< Over all pixels.
    std::uint64_t rays = 0;     ///< Shadow rays included, but not those that train guiding.
    double seconds = 0;         ///< By the clock.
};

/// Lets the caller watch a pass and end it early.
struct RenderControl {
    /// Told every few milliseconds how many of the pass's samples, over all pixels, are done.
    /// Called from any of the rendering threads, but never from two at once. What it throws
    /// ends the pass and comes out of `render`.
    std::function<void(std::uint64_t done, std::uint64_t total)> progress;
    /// The pass ends within milliseconds of this becoming true. The film stays valid, with some
    /// tiles short of samples, and a later pass makes them up. It must outlive the pass.
    const std::atomic<bool>* stop = nullptr;
};

/// The rays that a pixel's samples traced, and the sum of their `RayTree::measure`.
struct PixelCost {
    std::uint64_t rays = 0, box_tests = 0, triangle_tests = 0;
};

/// What a renderer chose. With its `camera()`, these as options give the same picture.
struct SetupChoices {
    /// `automatic` if the camera is the scene's or the options'.
    ViewChoice view = ViewChoice::automatic;
    /// `automatic` if the default lights were added.
    LightChoice lights = LightChoice::scene;
};

/// A scene made ready to render: its tree, lights and camera. It is immutable, copies share
/// everything, and any number of threads may use one at once.
///
/// A sample depends on its pixel, its index and the seed. It does not depend on the number of
/// samples, the crop, the threads, or how the work is divided into passes.
class Renderer {
public:
    /// Builds on all threads, and keeps the scene, which nothing may change from then on. Throws
    /// InputError for a scene or options that make no sense.
    explicit Renderer(std::shared_ptr<const Scene> scene, const RenderOptions& options = {});
    explicit Renderer(Scene scene, const RenderOptions& options = {});

    /// The same scene and tree under other options, whose `tree` is ignored. Throws as above.
    Renderer with_options(const RenderOptions& options) const;

    /// The options in force. Every one has a value, but for `clamp`, `noise`, `denoiser` and those
    /// in `camera`. These three references last as long as the renderer.
    const RenderOptions& options() const;
    /// The view in force: the scene's or the automatic one, with the options' changes.
    const Camera& camera() const;
    /// The tree over the scene's instances.
    const RayTree& tree() const;

    SetupChoices choices() const;

    /// The `ToneOptions::exposure` that suits the picture: 0 unless it would be far too dark or
    /// bright. Each call renders a small pilot picture. The crop, samples and seed play no part.
    float metered_exposure() const;

    /// The time by the clock that it took to build the tree.
    double build_seconds() const;

    /// A film with no samples, the size of the crop.
    Film make_film() const;

    /// Brings every tile up to `spp` samples per pixel, on all threads. Throws InputError if the
    /// film is not like `make_film`'s or `spp` is out of range.
    RenderStats render(Film& film, int spp, const RenderControl& control = {}) const;

    /// The same for some tiles. Also throws InputError if one is out of range or listed twice.
    RenderStats render(Film& film, std::span<const std::size_t> tiles, int spp,
                       const RenderControl& control = {}) const;

    /// The ray of one sample of each pixel of the crop, relative to the tree's origin. They come
    /// tile by tile in blocks of 8x8 pixels, as `TraceOptions::coherent` likes them. Throws
    /// InputError if `sample` is negative or beyond `RenderOptions::max_spp`.
    std::vector<Ray> camera_rays(int sample = 0) const;

    /// The part that is seen at the centre of each pixel of the crop, in rows from the top, or
    /// `no_part`: see <pluck/scenes/parts.hpp>. Glass is seen, as in `Layer::depth`, and all is in
    /// focus. Uses all threads.
    std::vector<std::uint32_t> part_ids() const;

    /// What a render costs in each pixel of the crop, in rows from the top. Uses all threads, and
    /// takes several times as long as the render.
    std::vector<PixelCost> measure() const;

private:
    struct State;
    explicit Renderer(std::shared_ptr<const State> state);

    std::shared_ptr<const State> state_;
};

}  // namespace pluck
