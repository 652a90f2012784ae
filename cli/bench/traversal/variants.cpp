#include "bench/traversal/variants.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <utility>

#include <pluck/accel/runtime.hpp>
#include <pluck/output/compare.hpp>
#include <pluck/renderer/renderer.hpp>

#include "bench/measure/machine.hpp"

namespace pluck::bench {
namespace {

// Counting is slower than rendering, and a small picture gives much the same means.
void count_tests(const Renderer& renderer, VariantResult& result) {
    constexpr int longest_side = 128;
    RenderOptions options = renderer.options();
    const int shrink = (std::max(*options.width, *options.height) - 1) / longest_side + 1;
    options.width = std::max(1, *options.width / shrink);
    options.height = std::max(1, *options.height / shrink);
    options.spp = 1;
    options.crop.reset();
    PixelCost sum;
    for (const PixelCost& cost : renderer.with_options(options).measure()) {
        sum.rays += cost.rays;
        sum.box_tests += cost.box_tests;
        sum.triangle_tests += cost.triangle_tests;
    }
    const auto rays = static_cast<double>(std::max<std::uint64_t>(sum.rays, 1));
    result.box_tests = static_cast<double>(sum.box_tests) / rays;
    result.triangle_tests = static_cast<double>(sum.triangle_tests) / rays;
}

// Enough to keep every thread busy, and few enough that a turn is soon over.
std::size_t tiles_per_turn() {
    return 32 * static_cast<std::size_t>(thread_count());
}

// One variant's picture, rendered a few tiles at a time. The first of all becomes the `reference`.
class PictureJob {
public:
    PictureJob(Renderer renderer, std::optional<Image>& reference, VariantResult& result)
        : renderer_(std::move(renderer)), reference_(reference), result_(result) {}

    double operator()(std::size_t begin, std::size_t end) {
        if (begin == 0) {
            film_ = renderer_.make_film();
            result_.rays = 0;
        }
        std::vector<std::size_t> tiles(end - begin);
        std::iota(tiles.begin(), tiles.end(), begin);
        const RenderStats stats = renderer_.render(*film_, tiles, *renderer_.options().spp);
        result_.rays += stats.rays;
        if (end == film_->tile_count()) check(std::exchange(film_, {})->image());
        return stats.seconds;
    }

private:
    void check(const Image& image) {
        if (!reference_) reference_ = image;
        result_.same_image &= compare_images(image, *reference_).differing_pixels == 0;
    }

    Renderer renderer_;
    std::optional<Film> film_;
    std::optional<Image>& reference_;
    VariantResult& result_;
};

std::uint64_t film_bytes(const RenderOptions& options) {
    return std::uint64_t{4} * sizeof(double) * *options.width * *options.height;
}

}  // namespace

std::vector<VariantResult> time_variants(const std::shared_ptr<const Scene>& scene,
                                         const RenderOptions& options,
                                         std::span<const Variant> variants, int repeats) {
    // The rest is for the scene and for the builder of the next BVH.
    const std::uint64_t room = memory_bytes() / 3;
    std::vector<VariantResult> results(variants.size());
    std::optional<Image> reference;
    for (std::size_t first = 0, next = 0; first < variants.size(); first = next) {
        std::vector<DividedJob> jobs;
        std::size_t tiles = 0;
        for (std::uint64_t held = 0; next < variants.size() && held <= room; ++next) {
            RenderOptions own = options;
            own.tree.builder = variants[next].builder;
            own.tree.traversal = variants[next].traversal;
            const Renderer renderer(scene, own);
            VariantResult& result = results[next];
            result = {variants[next], renderer.build_seconds(), renderer.tree().stats()};
            count_tests(renderer, result);
            held += result.tree.bytes + film_bytes(renderer.options());
            if (tiles == 0) tiles = renderer.make_film().tile_count();
            jobs.emplace_back(PictureJob(renderer, reference, result));
        }
        const std::vector<Timing> timings =
            time_interleaved(jobs, tiles, tiles_per_turn(), repeats);
        for (std::size_t i = first; i < next; ++i) results[i].timing = timings[i - first];
    }
    return results;
}

}  // namespace pluck::bench
