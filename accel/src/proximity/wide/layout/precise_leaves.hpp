// The leaves of the default proximity BVH as queries of points read them, in doubles.
#pragma once

#include "proximity/wide/layout/oriented_bvh.hpp"

namespace pluck::accel {

/// An `OrientedLeaf` before its corners were rounded.
struct alignas(64) DoubleLeaf {
    double corners[3][3][OrientedLeaf::width];
    std::uint32_t ids[OrientedLeaf::width];
};

/// Takes no memory unless the mesh has doubles. Fetching those from the mesh instead would take
/// sixteen cache lines for each leaf.
class PreciseLeaves {
public:
    /// Refers to the tree, which must outlive it.
    PreciseLeaves(const OrientedBvh& tree, const Mesh& mesh);

    const OrientedBvh& tree() const { return tree_; }

    /// Null if the tree's own leaves are exact.
    const DoubleLeaf* doubles() const { return doubles_.get(); }

    /// The mesh's `rounding_error`.
    double rounding_error() const { return rounding_error_; }

    Corners triangle(std::uint32_t leaf, int lane) const;

    const std::uint32_t* ids(std::uint32_t leaf) const {
        return doubles_ ? doubles_[leaf].ids : tree_.leaves[leaf].ids;
    }

    /// Makes up for doubles being twice the size.
    [[gnu::always_inline]] void prefetch(std::uint32_t leaf) const {
        if (!doubles_) return;
        for (std::size_t byte = 0; byte < sizeof(DoubleLeaf); byte += 64) {
            __builtin_prefetch(reinterpret_cast<const char*>(&doubles_[leaf]) + byte);
        }
    }

private:
    const OrientedBvh& tree_;
    Pages<DoubleLeaf> doubles_;
    double rounding_error_;
};

}  // namespace pluck::accel
