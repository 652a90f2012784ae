// A binary BVH of axis-aligned boxes as the five traversals read it: over a mesh's triangles, or
// over instances.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/build/box_bvh.hpp"
#include "core/runtime/pages.hpp"
#include "rays/binary/traversals.hpp"
#include "rays/common/thick_ray.hpp"

namespace pluck::accel {

class BinaryLevel {
public:
    BinaryLevel() = default;

    /// Pads the boxes against rounding.
    explicit BinaryLevel(BoxBvh tree);

    const BoxNode* nodes() const { return storage_.get() + 1; }

    /// The triangles or instances in a leaf.
    std::span<const std::uint32_t> ids(const BoxNode& leaf) const {
        return {order_.data() + leaf.first, leaf.count};
    }

    /// For a level over triangles, whichever of the five traversals it was built for.
    void visit_candidates(const ThickRay& thick, CandidateVisitor& visitor) const;

    BinaryLevel refitted(const Mesh& moved) const;

    /// `cost_of(id)` is the expected number of tests for one triangle or instance.
    RayTreeStats stats(const std::function<double(std::uint32_t)>& cost_of) const;

private:
    static_assert(sizeof(BoxNode) == 32);

    // The first is unused, so that each pair of siblings after the root fills one cache line.
    Pages<BoxNode> storage_;
    std::size_t count_ = 0;
    std::vector<std::uint32_t> order_;
};

}  // namespace pluck::accel
