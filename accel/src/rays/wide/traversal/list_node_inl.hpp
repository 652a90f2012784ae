// Takes a list of rays through a node, with a ray in each lane, and makes a list for each child.
#if defined(PLUCK_RAYS_WIDE_LIST_NODE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_LIST_NODE_INL
#undef PLUCK_RAYS_WIDE_LIST_NODE_INL
#else
#define PLUCK_RAYS_WIDE_LIST_NODE_INL
#endif

#include <array>
#include <span>

#include "rays/wide/traversal/list_rays_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// A node's planes as floats: the near ones of an octant, then the far ones.
struct alignas(32) FacingPlanes {
    std::array<std::array<std::array<float, wide_width>, 3>, 2> sides;

    template <class Node>
    HWY_INLINE FacingPlanes(const Node& node, int octant) {
        HWY_UNROLL(3)
        for (int axis = 0; axis < 3; ++axis) {
            const std::size_t negative = octant >> axis & 1;
            hn::Store(planes_of(node, axis, negative), ChildTag(), sides[0][axis].data());
            hn::Store(planes_of(node, axis, 1 - negative), ChildTag(), sides[1][axis].data());
        }
    }

private:
    static HWY_INLINE ChildVec planes_of(const FloatNode& node, int axis, std::size_t upper) {
        return hn::Load(ChildTag(), node.planes[axis][upper].data());
    }

    static HWY_INLINE ChildVec planes_of(const QuantizedNode& node, int axis, std::size_t upper) {
        const ChildTag d;
        return hn::MulAdd(load_steps(node.planes[axis][upper].data()), hn::Set(d, node.step[axis]),
                          hn::Set(d, node.start[axis]));
    }
};

/// Adds each ray to the list of every child that it meets, and moves the `ends` of those on. The
/// `list` is padded to whole vectors.
template <Goal goal>
HWY_NOINLINE void distribute(std::span<const ListEntry> list, ListedRay* table,
                             const FacingPlanes& planes, std::array<ListEntry*, wide_width>& ends) {
    const FullTag d;
    const IntTag di;
    for (std::size_t i = 0; i < list.size(); i += ray_lanes) {
        const ListEntry* const some = &list[i];
        auto rows = FourVecs::load_eight(
            [&](std::size_t k) { return ray_of(some[k], table).inverse.data(); });
        std::array inverse{rows[0].x, rows[0].y, rows[0].z};
        std::array offset{rows[1].x, rows[1].y, rows[1].z};
        const Floats t_min = rows[0].w;
        const Floats t_max =
            hn::IfThenElse(real_lanes(d, list.size() - i), rows[1].w, hn::Set(d, -1));
        const Ints rays = hn::LoadU(di, some);
        HWY_UNROLL(8)
        for (std::size_t child = 0; child < wide_width; ++child) {
            const auto to = [&](std::size_t side) HWY_ATTR {
                return [&, side](int axis) HWY_ATTR {
                    return hn::MulSub(hn::Set(d, planes.sides[side][axis][child]), inverse[axis],
                                      offset[axis]);
                };
            };
            Spans<FullTag> spans(to(0), to(1), t_min, t_max);
            const Ints entries = goal == Goal::any_hit ? rays : with_distances(rays, spans.entry);
            ListEntry* const end = ends[child];
            ends[child] = end + append(di, entries, hn::RebindMask(di, spans.hit()), end);
        }
    }
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
