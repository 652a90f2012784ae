// The traversals of a WideBvh, in the instruction set that is in use.
#pragma once

#include <span>

#include <pluck/accel/ray_tree.hpp>

#include "rays/common/thick_ray.hpp"
#include "rays/wide/layout/layout.hpp"

namespace pluck::accel {

template <class Layout>
struct WideKernels {
    using Tree = WideBvh<Layout>;

    void (*intersect)(const Tree&, std::span<const Ray>, std::span<Hit>, const TraceOptions&);
    void (*occluded)(const Tree&, std::span<const Ray>, std::span<std::uint8_t>,
                     const TraceOptions&);
    Hit (*intersect_one)(const Tree&, const Ray&);
    bool (*occluded_one)(const Tree&, const Ray&);
    RayCost (*measure_one)(const Tree&, const Ray&);
    void (*visit_candidates)(const Tree&, const ThickRay&, CandidateVisitor&);
};

const WideKernels<FastLayout>& wide_kernels(FastLayout);
const WideKernels<CompactLayout>& wide_kernels(CompactLayout);

}  // namespace pluck::accel
