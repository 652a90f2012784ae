#include "traversal_bench/variants.hpp"

#include <algorithm>
#include <optional>

#include <pluck/output/compare.hpp>
#include <pluck/renderer/renderer.hpp>

#include "measure/machine.hpp"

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

// The first picture of all becomes the `reference`.
double render_once(const Renderer& renderer, std::optional<Image>& reference,
                   VariantResult& result) {
    Film film = renderer.make_film();
    const RenderStats stats = renderer.render(film, *renderer.options().spp);
    if (result.rays == 0) {
        const Image image = film.image();
        if (!reference) reference = image;
        result.same_image = compare_images(image, *reference).differing_pixels == 0;
    }
    result.rays = stats.rays;
    return stats.seconds;
}

}  // namespace

std::vector<VariantResult> time_variants(const std::shared_ptr<const Scene>& scene,
                                         const RenderOptions& options,
                                         std::span<const Variant> variants, int repeats) {
    // The rest is for the scene and for the builder of the next tree.
    const std::uint64_t room = memory_bytes() / 3;
    std::vector<VariantResult> results(variants.size());
    std::optional<Image> reference;
    for (std::size_t first = 0, next = 0; first < variants.size(); first = next) {
        std::vector<TimedJob> jobs;
        for (std::uint64_t held = 0; next < variants.size() && held <= room; ++next) {
            RenderOptions own = options;
            own.tree.builder = variants[next].builder;
            own.tree.traversal = variants[next].traversal;
            const Renderer renderer(scene, own);
            VariantResult& result = results[next];
            result = {variants[next], renderer.build_seconds(), renderer.tree().stats()};
            count_tests(renderer, result);
            held += result.tree.bytes;
            jobs.emplace_back([renderer, &reference, &result] {
                return render_once(renderer, reference, result);
            });
        }
        const std::vector<Timing> timings = time_interleaved(jobs, repeats);
        for (std::size_t i = first; i < next; ++i) results[i].timing = timings[i - first];
    }
    return results;
}

}  // namespace pluck::bench
