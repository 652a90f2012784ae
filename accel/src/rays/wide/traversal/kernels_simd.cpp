// Compiles the traversals for each instruction set.
//
// Their local structs of vectors are not const: GCC 12 would keep a copy of each on the stack.
#include "rays/wide/traversal/kernels.hpp"

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

#include "core/geometry/padding.hpp"
#include "rays/common/watertight.hpp"
#include "rays/wide/traversal/ray_state.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "rays/wide/traversal/kernels_simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "rays/wide/traversal/batch_traversal_inl.hpp"
#include "rays/wide/traversal/single_traversal_inl.hpp"
#include "rays/wide/traversal/thick_traversal_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

template <class Layout>
Hit intersect_one(const WideBvh<Layout>& tree, const Ray& ray) {
    NoCost cost;
    return traverse_single<Goal::nearest_hit>(tree, ray, cost);
}

template <class Layout>
bool occluded_one(const WideBvh<Layout>& tree, const Ray& ray) {
    NoCost cost;
    return traverse_single<Goal::any_hit>(tree, ray, cost) != 0;
}

template <class Layout>
RayCost measure_one(const WideBvh<Layout>& tree, const Ray& ray) {
    CountedCost cost;
    traverse_single<Goal::nearest_hit>(tree, ray, cost);
    return cost.total;
}

template <class Layout>
constexpr WideKernels<Layout> kernels{trace_batch<Goal::nearest_hit, Layout>,
                                      trace_batch<Goal::any_hit, Layout>,
                                      intersect_one<Layout>,
                                      occluded_one<Layout>,
                                      measure_one<Layout>,
                                      traverse_thick<Layout>};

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
