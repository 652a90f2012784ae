// The walk of a packet. One frustum stands for all its rays against the eight boxes of a node, and
// the rays themselves are tested only against the boxes that the frustum meets.
#if defined(PLUCK_WIDE_WALK_PACKET_WALK_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_WIDE_WALK_PACKET_WALK_INL
#undef PLUCK_WIDE_WALK_PACKET_WALK_INL
#else
#define PLUCK_WIDE_WALK_PACKET_WALK_INL
#endif

#include "wide_walk/leaf_step_inl.hpp"
#include "wide_walk/node_step_inl.hpp"
#include "wide_walk/packet_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Around rays of one kind. Its distances are measured along their longest axis.
struct Frustum {
    std::array<std::int32_t, 4> near_plane;  ///< As a Walker's.
    std::array<SlabScale, 3> steepest, flattest;
    float reach;

    SlabScale near(int axis) const { return steepest[axis]; }
    SlabScale far(int axis) const { return flattest[axis]; }
    static float t_min() { return 0; }
    float t_max() const { return reach; }
};

/// Where a child's box lies from `origin` along one axis, at the side that starts at `byte`.
HWY_INLINE float plane_from(const FloatNode& node, int /*axis*/, std::size_t byte,
                            std::size_t child, float origin) {
    return *planes_at(node, byte, child) - origin;
}

HWY_INLINE float plane_from(const QuantizedNode& node, int axis, std::size_t byte,
                            std::size_t child, float origin) {
    return node.start[axis] - origin +
           static_cast<float>(*planes_at(node, byte, child)) * node.step[axis];
}

/// Walks the rays of one kind in a packet through a tree over one mesh.
template <class Layout>
class PacketWalk {
    using Node = typename Layout::Node;
    using Vec = hn::Vec<FullTag>;
    using Row = Packet::PerRay<float>;

public:
    HWY_INLINE PacketWalk(Packet& packet, std::int32_t kind) : packet_(packet), kind_(kind) {
        const int z = kind >> 3;
        axes_ = {(z + 1) % 3, (z + 2) % 3, z};
        origin_ = {packet.origin.x, packet.origin.y, packet.origin.z};
        const Row& along = packet.direction[z];
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto depth = hn::Load(d, &along[i]);
            hn::Store(hn::Div(hn::Load(d, &packet.direction[axes_[0]][i]), depth), d,
                      &shear_[0][i]);
            hn::Store(hn::Div(hn::Load(d, &packet.direction[axes_[1]][i]), depth), d,
                      &shear_[1][i]);
            hn::Store(hn::Div(hn::Set(d, 1), depth), d, &shear_[2][i]);
            // The other rays take part, but end before they start.
            hn::Store(hn::IfThenElse(takes_part(i), hn::Load(d, &packet.t[i]), hn::Set(d, -1)), d,
                      &t_[i]);
        }
        frustum_.near_plane[3] = kind & 7;
        for (int axis = 0; axis < 3; ++axis) aim_along(axis);
        update_reach();
    }

    /// Gives up and returns false after `budget` boxes: the rays have little in common then.
    HWY_INLINE bool run(const WideTree<Layout>& tree, int budget) {
        // An entry names a node, less its kind bit, and one of its children.
        constexpr Ref child_bits = wide_width - 1;
        constexpr std::size_t stack_size = (wide_width - 1) * max_tree_depth + 1 + stack_overhang;
        std::array<Ref, 2 * stack_size> stack;
        constexpr StackDistances distances{stack_size};
        const TreeMemory memory(tree);

        Ref* top = stack.data();
        const auto open = [&](Ref ref) HWY_ATTR {
            std::array<Ref, wide_width> entries;
            for (Ref child = 0; child < wide_width; ++child)
                entries[child] = ref - node_bit + child;
            top = push_children<Goal::nearest_hit>(memory.node(ref), frustum_, entries.data(), top,
                                                   distances);
        };
        for (open(tree.root); top != stack.data();) {
            if (--budget < 0) return false;
            const Ref entry = *--top;
            const Node& parent = memory.node((entry & ~child_bits) + node_bit);
            const Ref ref = parent.children[entry & child_bits];
            for (std::size_t byte = 0; byte < sizeof(Node); byte += 64) {
                __builtin_prefetch(memory.near(ref) + byte);
            }
            const std::uint32_t vectors = vectors_in_box(parent, entry & child_bits);
            if (vectors == 0) continue;
            if (ref & node_bit) {
                open(ref);
                continue;
            }
            VertexLeaf scratch;
            test_leaf(*with_corners(memory.leaf(ref), tree.meshes[0], scratch), vectors);
            update_reach();
            top = drop_distant(stack.data(), top, frustum_.reach, distances);
        }
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            hn::Store(
                hn::IfThenElse(takes_part(i), hn::Load(d, &t_[i]), hn::Load(d, &packet_.t[i])), d,
                &packet_.t[i]);
        }
        return true;
    }

private:
    static constexpr FullTag d{};
    static constexpr hn::RebindToSigned<FullTag> di{};

    HWY_INLINE hn::Mask<FullTag> takes_part(std::size_t i) const {
        return hn::RebindMask(d, hn::Eq(hn::Load(di, &packet_.kind[i]), hn::Set(di, kind_)));
    }

    HWY_INLINE void aim_along(int axis) {
        const bool negative = kind_ >> axis & 1;
        const auto sign = hn::Set(d, negative ? -1 : 1);
        auto least = hn::Set(d, 1 / least_slope), most = hn::Set(d, 1);
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto depth = hn::Abs(hn::Load(d, &packet_.direction[axes_[2]][i]));
            const auto size = hn::Max(hn::Abs(hn::Load(d, &packet_.direction[axis][i])),
                                      hn::Mul(depth, hn::Set(d, least_slope)));
            const auto inverse =
                hn::IfThenElse(takes_part(i), hn::Div(hn::Set(d, 1), size), hn::Set(d, 1));
            hn::Store(hn::Mul(inverse, sign), d, &inverse_[axis][i]);
            const auto run = hn::Mul(inverse, depth);
            least = hn::IfThenElse(takes_part(i), hn::Min(least, run), least);
            most = hn::IfThenElse(takes_part(i), hn::Max(most, run), most);
        }
        const auto slab = [&](Vec run) HWY_ATTR {
            const float inverse = hn::GetLane(hn::Mul(run, sign));
            return SlabScale{inverse, origin_[axis] * inverse};
        };
        frustum_.steepest[axis] = slab(hn::MinOfLanes(d, least));
        frustum_.flattest[axis] =
            slab(hn::Mul(hn::MaxOfLanes(d, most), hn::Set(d, distance_slack)));
        frustum_.near_plane[axis] = (2 * axis + negative) * sizeof(Node::planes[0][0]);
    }

    HWY_INLINE void update_reach() {
        auto reach = hn::Zero(d);
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto depth = hn::Abs(hn::Load(d, &packet_.direction[axes_[2]][i]));
            reach = hn::Max(reach, hn::Mul(hn::Load(d, &t_[i]), depth));
        }
        frustum_.reach =
            std::min(hn::GetLane(hn::MaxOfLanes(d, reach)), std::numeric_limits<float>::max());
    }

    /// Bit k is set if a ray of vector k meets the child's box.
    HWY_INLINE std::uint32_t vectors_in_box(const Node& node, std::size_t child) const {
        const auto planes = [&](std::size_t flip) HWY_ATTR {
            const auto plane = [&](int axis) HWY_ATTR {
                return hn::Set(d, plane_from(node, axis, frustum_.near_plane[axis] ^ flip, child,
                                             origin_[axis]));
            };
            return Lanes3<FullTag>{plane(0), plane(1), plane(2)};
        };
        const Lanes3<FullTag> near = planes(0), far = planes(sizeof(node.planes[0][0]));
        std::uint32_t vectors = 0;
        HWY_UNROLL(4)
        for (std::size_t i = 0; i < packet_size; i += packet_lanes) {
            const auto x = hn::Load(d, &inverse_[0][i]), y = hn::Load(d, &inverse_[1][i]),
                       z = hn::Load(d, &inverse_[2][i]);
            const auto entry = hn::Max(hn::Max(hn::Mul(near.x, x), hn::Mul(near.y, y)),
                                       hn::Max(hn::Mul(near.z, z), hn::Zero(d)));
            const auto exit = hn::Min(hn::Min(hn::Mul(far.x, x), hn::Mul(far.y, y)),
                                      hn::Min(hn::Mul(far.z, z), hn::Load(d, &t_[i])));
            const auto hit = hn::Le(entry, hn::Mul(exit, hn::Set(d, distance_slack)));
            vectors |= static_cast<std::uint32_t>(!hn::AllFalse(d, hit)) << i / packet_lanes;
        }
        return vectors;
    }

    HWY_INLINE void test_leaf(const VertexLeaf& leaf, std::uint32_t vectors) {
        alignas(16) decltype(leaf.corners) corners;  // from the origin, the longest axis last
        const BlockTag block;
        for (int axis = 0; axis < 3; ++axis) {
            const auto origin = hn::Set(block, origin_[axes_[axis]]);
            for (int corner = 0; corner < 3; ++corner) {
                hn::Store(
                    hn::Sub(hn::Load(block, leaf.corners[axes_[axis]][corner].data()), origin),
                    block, corners[axis][corner].data());
            }
        }
        for (; vectors != 0; vectors &= vectors - 1) {
            test_vector(corners, leaf.ids, std::countr_zero(vectors) * packet_lanes);
        }
    }

    HWY_INLINE void test_vector(const decltype(VertexLeaf::corners)& corners, const LeafIds& ids,
                                std::size_t i) {
        const Lanes3<FullTag> shear{hn::Load(d, &shear_[0][i]), hn::Load(d, &shear_[1][i]),
                                    hn::Load(d, &shear_[2][i])};
        auto t = hn::Load(d, &t_[i]), u = hn::Load(d, &packet_.u[i]),
             v = hn::Load(d, &packet_.v[i]);
        auto best_id = hn::Load(di, &packet_.id[i]);
        for (std::size_t k = 0; k < simd_leaf_size; ++k) {
            const auto corner = [&](int index) HWY_ATTR {
                return sheared<FullTag>(
                    {hn::Set(d, corners[0][index][k]), hn::Set(d, corners[1][index][k]),
                     hn::Set(d, corners[2][index][k])},
                    shear);
            };
            const Lanes3<FullTag> a = corner(0), b = corner(1), c = corner(2);
            const LaneHits<FullTag> hits = CornerWeights<FullTag>(a, b, c).hits(
                a.z, b.z, c.z, shear.z, hn::Set(d, packet_.t_min), t);
            const auto id = hn::Set(di, static_cast<std::int32_t>(ids[k]));
            const auto precedes = hn::And(
                hits.found, hn::Or(hn::Lt(hits.t, t), hn::RebindMask(d, hn::Lt(id, best_id))));
            t = hn::IfThenElse(precedes, hits.t, t);
            u = hn::IfThenElse(precedes, hits.u, u);
            v = hn::IfThenElse(precedes, hits.v, v);
            best_id = hn::IfThenElse(hn::RebindMask(di, precedes), id, best_id);
        }
        hn::Store(t, d, &t_[i]);
        hn::Store(u, d, &packet_.u[i]);
        hn::Store(v, d, &packet_.v[i]);
        hn::Store(best_id, di, &packet_.id[i]);
    }

    alignas(64) std::array<Row, 3> inverse_, shear_;
    alignas(64) Row t_;
    Frustum frustum_;
    std::array<int, 3> axes_;
    std::array<float, 3> origin_;
    Packet& packet_;
    std::int32_t kind_;
};

/// Finds the nearest hits of 64 rays, or returns false if they are better traced apart.
template <class Layout>
HWY_NOINLINE bool trace_packet(const WideTree<Layout>& tree, const Ray* rays, Hit* hits) {
    // As many as meet where the axes cross in a picture.
    constexpr int most_kinds = 4;
    // A box costs a packet about what two steps cost a single ray.
    constexpr int box_budget = 400;
    Packet packet;
    if (!packet.load(rays)) return false;
    int kinds = 0;
    for (std::uint64_t waiting = ~std::uint64_t{0}; waiting != 0;) {
        const std::int32_t kind = packet.kind[std::countr_zero(waiting)];
        if (++kinds > most_kinds || !PacketWalk<Layout>(packet, kind).run(tree, box_budget)) {
            return false;
        }
        waiting &= ~packet.rays_of_kind(kind);
    }
    packet.store(hits);
    return true;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
