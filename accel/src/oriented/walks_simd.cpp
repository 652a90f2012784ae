#include "build/binary_tree.hpp"
#include "oriented/wide_hierarchy.hpp"
#include "triangles/nearest.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "oriented/walks_simd.cpp"
#include <hwy/foreach_target.h>

#include "triangles/screen_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

using NodeTag = hn::CappedTag<float, OrientedNode::width>;
using NodeRow = hn::Vec<NodeTag>;
using KeyTag = hn::RebindToUnsigned<NodeTag>;
constexpr int node_lanes = hn::MaxLanes(NodeTag());
using PairTag = hn::CappedTag<float, 16>;
using PairRow = hn::Vec<PairTag>;
constexpr int pair_lanes = hn::MaxLanes(PairTag());

struct FloatPose {
    Vec3f x, y, z, translation;
    FloatPose(const Transform& t, double scale = 1)
        : x(t.x * scale), y(t.y * scale), z(t.z * scale), translation(t.translation * scale) {}

    template <class V>
    HWY_INLINE Points<V> vector(const Points<V>& v) const {
        const hn::DFromV<V> d;
        return advance(advance(broadcast(d, x) * v.x, broadcast(d, y), v.y), broadcast(d, z), v.z);
    }
    template <class V>
    HWY_INLINE Points<V> point(const Points<V>& p) const {
        const hn::DFromV<V> d;
        return advance(
            advance(advance(broadcast(d, translation), broadcast(d, x), p.x), broadcast(d, y), p.y),
            broadcast(d, z), p.z);
    }
};

inline Transform rigid_inverse(const Transform& t) {
    Transform r{{t.x.x, t.y.x, t.z.x}, {t.x.y, t.y.y, t.z.y}, {t.x.z, t.y.z, t.z.z}, {}};
    r.translation = -r.vector(t.translation);
    return r;
}

struct Slot {
    const float* column;
    Slot() = default;
    Slot(const OrientedNode& node, int lane)
        : column(reinterpret_cast<const float*>(&node) + lane) {}
    const OrientedNode& n() const { return *reinterpret_cast<const OrientedNode*>(column); }
    float bulk() const { return column[120]; }
    std::uint32_t child() const { return std::bit_cast<std::uint32_t>(column[128]); }
    HWY_INLINE Points<NodeRow> rows(int first) const {
        return broadcast(NodeTag(),
                         {column[first * 8], column[first * 8 + 8], column[first * 8 + 16]});
    }
};

struct Boxes {
    Points<NodeRow> center, axes[3], half;
};

HWY_INLINE Boxes children(const OrientedNode& node, int first) {
    const NodeTag d;
    return {load_points(d, node.center, first),
            {load_points(d, node.axes[0], first), load_points(d, node.axes[1], first),
             load_points(d, node.axes[2], first)},
            load_points(d, node.half_size, first)};
}

HWY_INLINE Boxes posed(Slot s, const FloatPose& pose) {
    return {pose.point(s.rows(0)),
            {pose.vector(s.rows(3)), pose.vector(s.rows(6)), pose.vector(s.rows(9))},
            s.rows(12)};
}

HWY_INLINE Points<NodeRow> in_frame(const Boxes& box, const Points<NodeRow>& v) {
    return {dot(box.axes[0], v), dot(box.axes[1], v), dot(box.axes[2], v)};
}
HWY_INLINE NodeRow largest(const Points<NodeRow>& p) {
    return Max(Max(p.x, p.y), p.z);
}
HWY_INLINE NodeRow positive_square(const Points<NodeRow>& p) {
    const NodeRow z = Zero(NodeTag());
    const Points<NodeRow> q{Max(p.x, z), Max(p.y, z), Max(p.z, z)};
    return dot(q, q);
}

struct Placement {
    Points<NodeRow> offset, in_a, in_b, r[3], m[3], gaps_a, gaps_b;
    HWY_INLINE Placement(const Boxes& a, const Boxes& b)
        : offset(b.center - a.center),
          in_a(in_frame(a, offset)),
          in_b(in_frame(b, offset)),
          r{in_frame(b, a.axes[0]), in_frame(b, a.axes[1]), in_frame(b, a.axes[2])},
          m{abs(r[0]), abs(r[1]), abs(r[2])},
          gaps_a(abs(in_a) - a.half -
                 Points<NodeRow>{dot(m[0], b.half), dot(m[1], b.half), dot(m[2], b.half)}),
          gaps_b(abs(in_b) - advance(advance(advance(b.half, m[0], a.half.x), m[1], a.half.y), m[2],
                                     a.half.z)) {}
    HWY_INLINE NodeRow face_gap() const { return Max(largest(gaps_a), largest(gaps_b)); }
    HWY_INLINE NodeRow edge_gap(const Boxes& a, const Boxes& b) const {
        const auto one = [&](NodeRow t1, NodeRow t2, NodeRow h1, NodeRow h2, int i, int i1,
                             int i2) HWY_ATTR {
            const auto reach =
                advance(advance(Points<NodeRow>{MulAdd(b.half.y, m[i].z, b.half.z * m[i].y),
                                                MulAdd(b.half.x, m[i].z, b.half.z * m[i].x),
                                                MulAdd(b.half.x, m[i].y, b.half.y * m[i].x)},
                                m[i2], h1),
                        m[i1], h2);
            return largest(abs(advance(r[i1] * t2, r[i2], Neg(t1))) - reach);
        };
        return Max(Max(one(in_a.y, in_a.z, a.half.y, a.half.z, 0, 1, 2),
                       one(in_a.z, in_a.x, a.half.z, a.half.x, 1, 2, 0)),
                   one(in_a.x, in_a.y, a.half.x, a.half.y, 2, 0, 1));
    }
    HWY_INLINE NodeRow center_gap(const Boxes& a, const Boxes& b) const {
        const NodeRow square = dot(offset, offset);
        return (square - dot(abs(in_a), a.half) - dot(abs(in_b), b.half)) /
               Sqrt(square + Set(NodeTag(), tiny));
    }
};

struct Order {
    alignas(32) std::uint32_t keys[8];
    HWY_INLINE void set(int first, NodeRow key, hn::Mask<NodeTag> keep) {
        const KeyTag du;
        const auto bits = Or(And(BitCast(du, key), Set(du, 0x7ffffff8u)), Iota(du, first));
        Store(Or(bits, BitCast(du, VecFromMask(NodeTag(), Not(keep)))), du, keys + first);
    }
    HWY_INLINE std::uint32_t least_from(std::uint32_t floor) const {
        const KeyTag du;
        auto least = Load(du, keys) - Set(du, floor);
        if (node_lanes < 8) least = Min(least, Load(du, keys + 4) - Set(du, floor));
        return GetLane(MinOfLanes(du, least));
    }
};

template <class D>
HWY_INLINE Triangles<hn::Vec<D>> leaf_rows(D d, const OrientedLeaf& leaf) {
    Triangles<hn::Vec<D>> t;
    for (int i = 0; i < 3; ++i)
        t.corners[i] = {LoadDup128(d, leaf.corners[i][0]), LoadDup128(d, leaf.corners[i][1]),
                        LoadDup128(d, leaf.corners[i][2])};
    return t;
}

struct LeafPair {
    Triangles<PairRow> a, b_all;
    std::uint32_t used;
    HWY_INLINE LeafPair(const OrientedLeaf& la, const OrientedLeaf& lb, float unit,
                        const FloatPose& pose)
        : a(leaf_rows(PairTag(), la)), b_all(leaf_rows(PairTag(), lb)) {
        for (int i = 0; i < 3; ++i) {
            a.corners[i] = a.corners[i] * Set(PairTag(), unit);
            b_all.corners[i] = pose.point(b_all.corners[i]);
        }
        used = ((1u << la.triangles().size()) - 1) * (0x1111u >> (16 - 4 * lb.triangles().size()));
    }
    HWY_INLINE Triangles<PairRow> b(int first) const {
        const hn::RebindToSigned<PairTag> di;
        const auto which = IndicesFromVec(PairTag(), hn::ShiftRight<2>(Iota(di, first)));
        Triangles<PairRow> t;
        for (int i = 0; i < 3; ++i)
            t.corners[i] = {TableLookupLanes(b_all.corners[i].x, which),
                            TableLookupLanes(b_all.corners[i].y, which),
                            TableLookupLanes(b_all.corners[i].z, which)};
        return t;
    }
};

struct Walk {
    const OrientedTree* trees[2];
    FloatPose into[2];
    float unit, margin;
    FloatPose scaled;
    Walk(const OrientedTree& a, const OrientedTree& b, const PairQuery& q)
        : trees{&a, &b},
          into{q.b_to_a(), rigid_inverse(q.b_to_a())},
          unit(q.unit()),
          margin(q.margin()),
          scaled(q.b_to_a(), q.unit()) {}
};

struct CollisionWalk : Walk {
    CollisionQuery& query;
    CollisionWalk(const OrientedTree& a, const OrientedTree& b, CollisionQuery& q)
        : Walk(a, b, q), query(q) {}

    HWY_NOINLINE void leaves(const OrientedLeaf& a, const OrientedLeaf& b) {
        if (query.triangle_test() != TriangleTest::automatic)
            return query.test(a.triangles(), b.triangles());
        const LeafPair pair(a, b, unit, scaled);
        query.cost.triangle_tests += std::popcount(pair.used);
        std::uint32_t left = 0;
        for (int first = 0; first < 16; first += pair_lanes)
            left |= triangles_may_touch(pair.a, pair.b(first), Set(PairTag(), margin * unit),
                                        pair.used >> first)
                    << first;
        for (; left && !query.done(); left &= left - 1) {
            const int lane = std::countr_zero(left);
            query.settle({a.ids[lane & 3], b.ids[lane >> 2]});
        }
    }

    void visit(Slot a, Slot b) {
        if (a.bulk() + b.bulk() == 0)
            return leaves(trees[0]->leaves[a.child()], trees[1]->leaves[b.child()]);
        const bool side = b.bulk() > a.bulk();
        const Slot open = side ? b : a, other = side ? a : b;
        const OrientedNode& node = trees[side]->nodes[open.child()];
        const Boxes box = posed(other, into[side]);
        const NodeTag d;
        Order order;
        query.cost.volume_tests += 8;
        for (int first = 0; first < 8; first += node_lanes) {
            const Boxes kids = children(node, first);
            const Placement p(kids, box);
            NodeRow gap = p.face_gap();
            gap = Max(gap, p.edge_gap(kids, box));
            NodeRow key = dot(p.offset, p.offset);
            order.set(first, key,
                      And(gap <= Set(d, margin), Load(d, node.bulk + first) >= Zero(d)));
        }
        for (std::uint32_t floor = 0; !query.done();) {
            const std::uint32_t step = order.least_from(floor);
            if (step >= ~floor) return;
            floor += step;
            const Slot next(node, floor++ & 7);
            visit(side ? other : next, side ? next : other);
        }
    }
};

struct DistanceWalk : Walk {
    DistanceQuery& query;
    float bound;
    DistanceWalk(const OrientedTree& a, const OrientedTree& b, DistanceQuery& q)
        : Walk(a, b, q), query(q), bound(std::min(q.bound(), 1e30)) {}

    HWY_NOINLINE void leaves(const OrientedLeaf& a, const OrientedLeaf& b) {
        if (query.triangle_test() != TriangleTest::automatic) {
            query.test(a.triangles(), b.triangles());
        } else {
            const LeafPair pair(a, b, unit, scaled);
            query.cost.triangle_tests += std::popcount(pair.used);
            alignas(64) float gaps[16];
            std::uint32_t left = 0;
            for (int first = 0; first < 16; first += pair_lanes) {
                const PairRow gap = triangle_gaps(pair.a, pair.b(first));
                Store(gap, PairTag(), gaps + first);
                left |= bits_of(PairTag(), gap <= Set(PairTag(), bound * unit)) << first;
            }
            left &= pair.used;
            if (!left) return;
            int best = std::countr_zero(left);
            for (auto l = left; l; l &= l - 1) {
                int k = std::countr_zero(l);
                best = gaps[k] < gaps[best] ? k : best;
            }
            query.settle({a.ids[best & 3], b.ids[best >> 2]});
            for (left &= ~(1u << best); left && !query.done(); left &= left - 1) {
                const int lane = std::countr_zero(left);
                if (gaps[lane] <= query.bound() * unit)
                    query.settle({a.ids[lane & 3], b.ids[lane >> 2]});
            }
        }
        bound = std::min<double>(bound, query.bound());
    }

    void visit(Slot a, Slot b) {
        if (a.bulk() + b.bulk() == 0)
            return leaves(trees[0]->leaves[a.child()], trees[1]->leaves[b.child()]);
        const bool side = b.bulk() > a.bulk();
        const Slot open = side ? b : a, other = side ? a : b;
        const OrientedNode& node = trees[side]->nodes[open.child()];
        const Boxes box = posed(other, into[side]);
        const auto anchor = into[side].point(other.rows(17));
        const NodeTag d;
        Order order;
        alignas(32) float gaps[8];
        query.cost.volume_tests += 8;
        for (int first = 0; first < 8; first += node_lanes) {
            const Boxes kids = children(node, first);
            const Placement p(kids, box);
            const NodeRow gap = Max(Sqrt(Max(positive_square(p.gaps_a), positive_square(p.gaps_b))),
                                    p.center_gap(kids, box));
            const auto between = load_points(d, node.anchor, first) - anchor;
            const NodeRow upper = Sqrt(dot(between, between));
            bound = std::min(bound, GetLane(MinOfLanes(d, upper)) + 2 * margin);
            Store(gap, d, gaps + first);
            const NodeRow key =
                MulAdd(Sqrt(dot(p.offset, p.offset)), Set(d, 0.1), MulAdd(upper, Set(d, 0), gap));
            order.set(first, key, And(gap <= Set(d, bound), Load(d, node.bulk + first) >= Zero(d)));
        }
        for (std::uint32_t floor = 0;;) {
            const std::uint32_t step = order.least_from(floor);
            if (step >= ~floor) return;
            floor += step;
            const int lane = floor++ & 7;
            const Slot next(node, lane);
            if (gaps[lane] <= bound) visit(side ? other : next, side ? next : other);
        }
    }
};

struct PointWalk {
    const OrientedTree& tree;
    Vec3d point;
    Vec3f p;
    float margin, unit, bound;
    ClosestPoint best;

    void leaf(const OrientedLeaf& leaf) {
        const hn::FixedTag<float, 4> d;
        auto t = leaf_rows(d, leaf);
        for (auto& c : t.corners) c = c * Set(d, unit);
        const auto gap = point_gaps(t, broadcast(d, p * unit));
        for (auto left =
                 bits_of(d, gap <= Set(d, bound * unit)) & ((1u << leaf.triangles().size()) - 1);
             left; left &= left - 1) {
            const int i = std::countr_zero(left);
            const Vec3d on = nearest_point(
                {Vec3d(leaf.corner(i, 0)), Vec3d(leaf.corner(i, 1)), Vec3d(leaf.corner(i, 2))},
                point);
            const double dist = length(on - point);
            if (dist < best.distance) {
                best = {dist, on, leaf.ids[i]};
                bound = dist + margin;
            }
        }
    }
    void visit(const OrientedNode& node) {
        const NodeTag d;
        Order order;
        alignas(32) float gaps[8];
        for (int first = 0; first < 8; first += node_lanes) {
            const Boxes kids = children(node, first);
            const NodeRow gap = Sqrt(
                positive_square(abs(in_frame(kids, broadcast(d, p) - kids.center)) - kids.half));
            Store(gap, d, gaps + first);
            order.set(first, gap, And(gap <= Set(d, bound), Load(d, node.bulk + first) >= Zero(d)));
        }
        for (std::uint32_t floor = 0;;) {
            const std::uint32_t step = order.least_from(floor);
            if (step >= ~floor) return;
            floor += step;
            const int lane = floor++ & 7;
            if (gaps[lane] > bound) continue;
            if (node.bulk[lane] == 0)
                leaf(tree.leaves[node.child[lane]]);
            else
                visit(tree.nodes[node.child[lane]]);
        }
    }
};

void walk_collision(const OrientedTree& a, const OrientedTree& b, CollisionQuery& query) {
    CollisionWalk(a, b, query).visit({a.nodes[0], 0}, {b.nodes[0], 0});
}
void walk_distance(const OrientedTree& a, const OrientedTree& b, DistanceQuery& query) {
    DistanceWalk(a, b, query).visit({a.nodes[0], 0}, {b.nodes[0], 0});
}
ClosestPoint walk_point(const OrientedTree& tree, Vec3d point, double limit) {
    const auto& n = tree.nodes[0];
    const double reach = length(point) +
                         length(Vec3d{n.center[0][0], n.center[1][0], n.center[2][0]}) +
                         n.half_size[0][0] + n.half_size[1][0] + n.half_size[2][0] + 0x1p-44;
    PointWalk w{tree,
                point,
                Vec3f(point),
                float(reach * 0x1p-19),
                float(std::ldexp(1.0, -std::ilogb(reach))),
                float(std::min(limit + reach * 0x1p-19, 1e30)),
                {limit}};
    w.visit(n);
    return w.best.triangle == no_triangle ? ClosestPoint{} : w.best;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::accel {

HWY_EXPORT(walk_collision);
HWY_EXPORT(walk_distance);
HWY_EXPORT(walk_point);

void WideHierarchy::collide(const Hierarchy& other, CollisionQuery& query) const {
    HWY_DYNAMIC_DISPATCH(walk_collision)(tree_, static_cast<const WideHierarchy&>(other).tree_,
                                         query);
}

void WideHierarchy::distance(const Hierarchy& other, DistanceQuery& query) const {
    HWY_DYNAMIC_DISPATCH(walk_distance)(tree_, static_cast<const WideHierarchy&>(other).tree_,
                                        query);
}

ClosestPoint WideHierarchy::closest_point(Vec3d point, double max_distance) const {
    return HWY_DYNAMIC_DISPATCH(walk_point)(tree_, point, max_distance);
}

}  // namespace pluck::accel
#endif
