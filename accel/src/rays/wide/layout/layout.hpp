// The two eight-wide BVH layouts for rays, as they lie in memory.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <vector>

#include <pluck/accel/mesh.hpp>

#include "core/build/box_bvh.hpp"
#include "core/build/collapse.hpp"
#include "core/runtime/pages.hpp"
#include "core/simd/float4.hpp"
#include "rays/instances/placement.hpp"

namespace pluck::accel {

/// A place in a tree's memory. The two low bits say what is there, one bit for each queue, so that
/// a traversal can file a ray by adding them to the queues' lengths. With neither bit it is an
/// instance, or one of the two sentinels.
using Ref = std::uint32_t;

inline constexpr Ref node_bit = 1, leaf_bit = 2, kind_bits = node_bit | leaf_bit;
inline constexpr Ref end_of_traversal = 0, end_of_instance = 4;

/// For each octant of directions, the children from far to near, three bits each: Mahovsky's
/// DirSplitAxis order, worked out for all the binary splits inside a node.
using ChildOrders = std::array<std::uint32_t, 8>;

inline constexpr std::uint32_t stored_order = 076543210;

/// Indexed by axis, then lower or upper, then child.
template <class T>
using ChildPlanes = std::array<std::array<std::array<T, wide_width>, 2>, 3>;

/// Unused children have an inverted box, and a valid reference in case rounding lets a ray in.
struct alignas(64) FloatNode {
    ChildPlanes<float> planes;
    std::array<Ref, wide_width> children;
    ChildOrders orders;
};

/// Terdiman's conservative 16-bit planes, on a grid of the node's own: `start + plane * step`.
struct alignas(64) QuantizedNode {
    ChildPlanes<std::uint16_t> planes;
    std::array<float, 4> start, step;
    std::array<Ref, wide_width> children;
    ChildOrders orders;
};

/// How far into a node its children's lower or upper planes of one axis lie.
template <class Node>
constexpr std::uint32_t plane_byte(int axis, bool upper) {
    return (2 * axis + upper) * sizeof(Node::planes[0][0]);
}

/// A leaf with fewer than four triangles repeats its last id.
using LeafIds = std::array<std::uint32_t, simd_leaf_size>;

struct alignas(32) VertexLeaf {
    /// Indexed by axis, then corner, then triangle. Those of a repeated id are NaN, so that no test
    /// finds a triangle twice.
    std::array<std::array<std::array<float, simd_leaf_size>, 3>, 3> corners;
    LeafIds ids;

    std::array<Vec3f, 3> triangle(std::size_t k) const {
        const auto corner = [&](std::size_t i) {
            return Vec3f{corners[0][i][k], corners[1][i][k], corners[2][i][k]};
        };
        return {corner(0), corner(1), corner(2)};
    }

    [[gnu::always_inline]] void copy_corners(const Mesh& mesh) {
        const std::span vertices = mesh.vertices();
        const std::span triangles = mesh.triangles();
        const Triangle &p = triangles[ids[0]], &q = triangles[ids[1]], &r = triangles[ids[2]],
                       &s = triangles[ids[3]];
        const auto lanes = std::bit_cast<Int4>(ids);
        const Int4 nan_if_repeated = lanes == __builtin_shufflevector(lanes, ~lanes, 4, 0, 1, 2);
        for (std::size_t i = 0; i < 3; ++i) {
            const auto rows =
                by_axis(vertices[p[i]], vertices[q[i]], vertices[r[i]], vertices[s[i]]);
            for (std::size_t axis = 0; axis < 3; ++axis) {
                const Int4 row = std::bit_cast<Int4>(rows[axis]) | nan_if_repeated;
                std::memcpy(&corners[axis][i], &row, sizeof(row));
            }
        }
    }
};

struct alignas(16) IndexLeaf {
    LeafIds ids;
};

struct alignas(64) InstanceLeaf {
    Placement placement;
    Ref root;
};

static_assert(sizeof(FloatNode) == 256 && sizeof(VertexLeaf) == 160);
static_assert(sizeof(QuantizedNode) == 192 && sizeof(IndexLeaf) == 16);

struct FastLayout {
    using Node = FloatNode;
    using Leaf = VertexLeaf;
    /// Bytes to a step of a Ref. All things lie on multiples of four steps.
    static constexpr std::size_t ref_unit = 8;
};

struct CompactLayout {
    using Node = QuantizedNode;
    using Leaf = IndexLeaf;
    static constexpr std::size_t ref_unit = 4;
};

/// The most entries on the stack of a traversal: all but one child of each node on its path, the
/// one being visited, and the two sentinels.
constexpr std::size_t stack_size_for(int depth) {
    return (wide_width - 1) * static_cast<std::size_t>(depth) + 3;
}

/// All of a tree's nodes, leaves and instances lie in one block, so a Ref needs no other base.
template <class Layout>
struct WideBvh {
    Pages<std::byte> memory;
    Ref root = end_of_traversal;
    std::vector<Mesh> meshes;
    RayTreeStats stats;
    bool has_instances = false;
};

/// Addresses the block; small enough to keep in a register.
template <class Layout>
struct TreeMemory {
    std::byte* base;

    explicit TreeMemory(const WideBvh<Layout>& tree) : base(tree.memory.get()) {}

    auto& node(Ref ref) const { return at<typename Layout::Node, node_bit>(ref); }
    auto& leaf(Ref ref) const { return at<typename Layout::Leaf, leaf_bit>(ref); }
    auto& instance(Ref ref) const { return at<InstanceLeaf, 0>(ref); }

    /// Fetches a node's worth of cache lines, whatever `ref` is; that covers a leaf too.
    [[gnu::always_inline]] void prefetch(Ref ref) const {
        for (std::size_t byte = 0; byte < sizeof(typename Layout::Node); byte += 64) {
            __builtin_prefetch(base + ref * Layout::ref_unit + byte);
        }
    }

private:
    template <class T, Ref kind>
    T& at(Ref ref) const {
        return *reinterpret_cast<T*>(base + ref * Layout::ref_unit - kind * Layout::ref_unit);
    }
};

}  // namespace pluck::accel
