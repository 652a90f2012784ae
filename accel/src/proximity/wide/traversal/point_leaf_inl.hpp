// A point against the triangles of a leaf, in double precision.
#if defined(PLUCK_PROXIMITY_WIDE_POINT_LEAF_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_POINT_LEAF_INL
#undef PLUCK_PROXIMITY_WIDE_POINT_LEAF_INL
#else
#define PLUCK_PROXIMITY_WIDE_POINT_LEAF_INL
#endif

#include <limits>

#include <pluck/accel/closest_point.hpp>
#include <pluck/accel/proximity_tree.hpp>

#include "proximity/triangles/filter_inl.hpp"
#include "proximity/triangles/nearest.hpp"
#include "proximity/wide/layout/precise_leaves.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

using LeafDoubles = hn::CappedTag<double, OrientedLeaf::width>;

/// What `leaf_ids` makes of `no_triangle`. It is above every id.
inline constexpr std::int32_t spare_id = std::numeric_limits<std::int32_t>::max();

PLUCK_INLINE hn::Vec<LeafDoubles> leaf_ids(const std::uint32_t* all, std::size_t first) {
    const hn::Rebind<std::int32_t, LeafDoubles> ints;
    const auto ids = Load(hn::Rebind<std::uint32_t, LeafDoubles>(), all + first);
    return PromoteTo(LeafDoubles(), And(BitCast(ints, ids), Set(ints, spare_id)));
}

/// One corner of each of a leaf's triangles, from lane `first` on.
PLUCK_INLINE Points<hn::Vec<LeafDoubles>> leaf_corners(const PreciseLeaves& leaves,
                                                       std::uint32_t index, int corner,
                                                       std::size_t first) {
    const LeafDoubles d;
    if (leaves.doubles()) {
        const auto& [x, y, z] = leaves.doubles()[index].corners[corner];
        return {Load(d, x + first), Load(d, y + first), Load(d, z + first)};
    }
    const auto [x, y, z] = load_points(hn::Rebind<float, LeafDoubles>(),
                                       leaves.tree().leaves[index].corners[corner], first);
    return {PromoteTo(d, x), PromoteTo(d, y), PromoteTo(d, z)};
}

/// The triangles of a leaf from lane `first` on, moved so that the point is at zero.
PLUCK_INLINE Triangles<hn::Vec<LeafDoubles>> triangles_around(const Vec3d& point,
                                                              const PreciseLeaves& leaves,
                                                              std::uint32_t index,
                                                              std::size_t first) {
    const LeafDoubles d;
    Triangles<hn::Vec<LeafDoubles>> around;
    for (int i = 0; i < 3; ++i) {
        const auto [x, y, z] = leaf_corners(leaves, index, i, first);
        around.corners[i] = {x - Set(d, point.x), y - Set(d, point.y), z - Set(d, point.z)};
    }
    return around;
}

/// The squared distance from each triangle to zero. Like `nearest_point`, it takes the least over
/// points that lie on the triangle however badly conditioned it is.
template <class V>
PLUCK_INLINE V square_distances(const Triangles<V>& t) {
    const hn::DFromV<V> d;
    const V least = Set(d, std::numeric_limits<double>::min()), one = Set(d, 1);
    const Points<V> edges[3] = {t.edge(0), t.edge(1), t.edge(2)};
    const auto share = [&](const Points<V>& from, int i) HWY_ATTR {
        return Neg(dot(from, edges[i])) * (one / Max(dot(edges[i], edges[i]), least));
    };
    const Points<V> normal = cross(edges[2], edges[0]);
    const V height =
        clamp_to_unit(dot(t.corners[0], cross(edges[0], normal)) / Max(dot(normal, normal), least));
    const Points<V> start = advance(t.corners[0], edges[2], Neg(height));
    const Points<V> foot =
        advance(start, edges[0], Min(Max(share(start, 0), Zero(d)), one - height));
    V square = dot(foot, foot);
    for (int i = 0; i < 3; ++i) {
        const Points<V>& corner = t.corners[i];
        const Points<V> on_edge = advance(corner, edges[i], clamp_to_unit(share(corner, i)));
        square = Min(square, dot(on_edge, on_edge));
    }
    return square;
}

/// The nearest triangle so far. Of equally near ones the lowest id wins, so that a point's answer
/// depends neither on the order of the traversal nor on the other points in it.
struct Nearest {
    double square = std::numeric_limits<double>::infinity();
    std::uint32_t triangle = no_triangle, leaf = 0;

    // Masks, since compilers would branch here and the branch cannot be predicted.
    PLUCK_INLINE void keep_if_nearer(const Nearest& other) {
        const bool better =
            (other.square < square) | ((other.square == square) & (other.triangle < triangle));
        const std::uint32_t keep = better - 1u;
        square = std::min(square, other.square);
        triangle = (triangle & keep) | (other.triangle & ~keep);
        leaf = (leaf & keep) | (other.leaf & ~keep);
    }
};

PLUCK_INLINE void improve(Nearest& nearest, const PreciseLeaves& leaves, std::uint32_t leaf_index,
                          const Vec3d& point) {
    const LeafDoubles d;
    const std::uint32_t* ids = leaves.ids(leaf_index);
    for (std::size_t first = 0; first < OrientedLeaf::width; first += Lanes(d)) {
        const auto squares = square_distances(triangles_around(point, leaves, leaf_index, first));
        const auto least = MinOfLanes(d, squares);
        const auto tied = IfThenElse(squares == least, leaf_ids(ids, first), Set(d, spare_id));
        nearest.keep_if_nearer(
            {GetLane(least), static_cast<std::uint32_t>(GetLane(MinOfLanes(d, tied))), leaf_index});
    }
}

/// The same for two leaves, which AVX-512 takes in one register.
PLUCK_INLINE void improve(Nearest& nearest, const PreciseLeaves& leaves, std::uint32_t one,
                          std::uint32_t other, const Vec3d& point) {
#if HWY_TARGET == HWY_AVX3
    const hn::Twice<LeafDoubles> d;
    const auto low = triangles_around(point, leaves, one, 0);
    const auto high = triangles_around(point, leaves, other, 0);
    Triangles<hn::Vec<decltype(d)>> both;
    for (int i = 0; i < 3; ++i) {
        const auto &a = low.corners[i], &b = high.corners[i];
        both.corners[i] = {Combine(d, b.x, a.x), Combine(d, b.y, a.y), Combine(d, b.z, a.z)};
    }
    const auto squares = square_distances(both);
    const auto ids = Combine(d, leaf_ids(leaves.ids(other), 0), leaf_ids(leaves.ids(one), 0));
    const auto least = MinOfLanes(d, squares);
    const auto id = MinOfLanes(d, IfThenElse(squares == least, ids, Set(d, spare_id)));
    const bool in_one = mask_bits(d, ids == id) & 0xf;
    nearest.keep_if_nearer(
        {GetLane(least), static_cast<std::uint32_t>(GetLane(id)), in_one ? one : other});
#else
    improve(nearest, leaves, one, point);
    if (other != one) improve(nearest, leaves, other, point);
#endif
}

inline ClosestPoint closest_point_on(const PreciseLeaves& leaves, const Nearest& nearest,
                                     const Vec3d& from) {
    if (nearest.triangle == no_triangle) return {};
    const std::uint32_t* ids = leaves.ids(nearest.leaf);
    int lane = 0;
    for (int k = 1; k < OrientedLeaf::width; ++k) lane += k * (ids[k] == nearest.triangle);
    const Vec3d point = nearest_point(leaves.triangle(nearest.leaf, lane), from);
    return {length(point - from), point, nearest.triangle};
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
