// Compiles the walks for each instruction set, and picks the walk that suits a batch.
#include "wide/kernels.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "geometry/padding.hpp"
#include "rays/watertight.hpp"
#include "wide_walk/walker.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "wide_walk/kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "wide_walk/packet_walk_inl.hpp"
#include "wide_walk/single_walk_inl.hpp"
#include "wide_walk/stream_walk_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

template <Goal goal, class Layout, class Result>
HWY_NOINLINE void trace_stream(const WideTree<Layout>& tree, std::span<const Ray> rays,
                               std::span<Result> results, const TraceOptions& options) {
    if (tree.root == end_of_walk) {
        std::ranges::fill(results, Result{});
    } else if (!rays.empty()) {
        StreamWalk<goal, Layout>(tree, options.filter).trace(rays, results);
    }
}

/// Traces packets where they pay, and the rays between them as streams.
template <class Layout>
void intersect_batch(const WideTree<Layout>& tree, std::span<const Ray> rays, std::span<Hit> hits,
                     const TraceOptions& options) {
    std::size_t done = 0;
    const auto stream_up_to = [&](std::size_t end) HWY_ATTR {
        trace_stream<Goal::nearest_hit>(tree, rays.subspan(done, end - done),
                                        hits.subspan(done, end - done), options);
    };
    if (options.coherent && !options.filter && !tree.has_instances && tree.root != end_of_walk) {
        // Failures come in runs, so each one doubles the number of packets not even tried.
        constexpr std::size_t longest_stride = 16 * packet_size;
        std::size_t stride = packet_size;
        for (std::size_t next = 0; next + packet_size <= rays.size(); next += stride) {
            if (trace_packet(tree, &rays[next], &hits[next])) {
                if (done < next) stream_up_to(next);
                done = next + packet_size;
                stride = packet_size;
            } else if (done < next) {
                stride = std::min(2 * stride, longest_stride);
            }
        }
    }
    stream_up_to(rays.size());
}

template <class Layout>
Hit intersect_one(const WideTree<Layout>& tree, const Ray& ray) {
    Hit hit;
    NoCost cost;
    walk_alone<Goal::nearest_hit>(tree, ray, hit, cost);
    return hit;
}

template <class Layout>
bool occluded_one(const WideTree<Layout>& tree, const Ray& ray) {
    std::uint8_t occluded = 0;
    NoCost cost;
    walk_alone<Goal::any_hit>(tree, ray, occluded, cost);
    return occluded != 0;
}

template <class Layout>
RayCost measure_one(const WideTree<Layout>& tree, const Ray& ray) {
    Hit hit;
    CountedCost cost;
    walk_alone<Goal::nearest_hit>(tree, ray, hit, cost);
    return cost.total;
}

template <class Layout>
constexpr WideKernels<Layout> kernels{
    intersect_batch<Layout>, trace_stream<Goal::any_hit, Layout, std::uint8_t>,
    intersect_one<Layout>, occluded_one<Layout>, measure_one<Layout>};

const WideKernels<FastLayout>* fast_kernels() {
    return &kernels<FastLayout>;
}

const WideKernels<CompactLayout>* compact_kernels() {
    return &kernels<CompactLayout>;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::accel {

HWY_EXPORT(fast_kernels);
HWY_EXPORT(compact_kernels);

const WideKernels<FastLayout>& wide_kernels(FastLayout) {
    return *HWY_DYNAMIC_DISPATCH(fast_kernels)();
}

const WideKernels<CompactLayout>& wide_kernels(CompactLayout) {
    return *HWY_DYNAMIC_DISPATCH(compact_kernels)();
}

}  // namespace pluck::accel
#endif
