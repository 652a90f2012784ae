// Lower bounds on the distance to oriented boxes, a box to each lane.
#if defined(PLUCK_PROXIMITY_WIDE_BOXES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_PROXIMITY_WIDE_BOXES_INL
#undef PLUCK_PROXIMITY_WIDE_BOXES_INL
#else
#define PLUCK_PROXIMITY_WIDE_BOXES_INL
#endif

#include "proximity/triangles/filter_inl.hpp"
#include "proximity/wide/layout/oriented_bvh.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// A node is one register wide, or two.
using NodeTag = hn::CappedTag<float, OrientedNode::width>;
using IndexTag = hn::RebindToUnsigned<NodeTag>;
using Row = hn::Vec<NodeTag>;
using RowMask = hn::Mask<NodeTag>;
using Rows = Points<Row>;
inline constexpr int node_lanes = hn::MaxLanes(NodeTag());

PLUCK_INLINE Row row_of(float value) {
    return Set(NodeTag(), value);
}

PLUCK_INLINE Row largest(const Rows& p) {
    return Max(Max(p.x, p.y), p.z);
}

PLUCK_INLINE Rows positive_part(const Rows& p) {
    return {Max(p.x, row_of(0)), Max(p.y, row_of(0)), Max(p.z, row_of(0))};
}

/// Three vectors, as the rows of a matrix.
struct Frames {
    Rows x, y, z;

    PLUCK_INLINE Rows times(const Rows& v) const { return {dot(x, v), dot(y, v), dot(z, v)}; }

    /// `start` plus the transpose times `v`.
    PLUCK_INLINE Rows combine(const Rows& start, const Rows& v) const {
        return advance(advance(advance(start, x, v.x), y, v.y), z, v.z);
    }
};

struct Boxes {
    Rows center;
    Frames axes;
    Rows half;

    PLUCK_INLINE Row square_gap(const Rows& point) const {
        const Rows gaps = positive_part(abs(axes.times(point - center)) - half);
        return dot(gaps, gaps);
    }
};

/// The children of a node from slot `first` on.
PLUCK_INLINE Boxes child_boxes(const OrientedNode& node, int first) {
    const NodeTag d;
    return {load_points(d, node.center, first),
            {load_points(d, node.axes[0], first), load_points(d, node.axes[1], first),
             load_points(d, node.axes[2], first)},
            load_points(d, node.half_size, first)};
}

PLUCK_INLINE Row child_priorities(const OrientedNode& node, int first) {
    return Load(NodeTag(), node.priority + first);
}

/// Two boxes, each in the other's frame.
class RelativeBoxes {
public:
    PLUCK_INLINE RelativeBoxes(const Boxes& a, const Boxes& b)
        : half_a_(a.half),
          half_b_(b.half),
          offset_a_(a.axes.times(b.center - a.center)),
          offset_b_(b.axes.times(b.center - a.center)),
          rotation_{b.axes.times(a.axes.x), b.axes.times(a.axes.y), b.axes.times(a.axes.z)},
          abs_rotation_{abs(rotation_.x), abs(rotation_.y), abs(rotation_.z)},
          gaps_a_(abs(offset_a_) - half_a_ - abs_rotation_.times(half_b_)),
          gaps_b_(abs(offset_b_) - abs_rotation_.combine(half_b_, half_a_)) {}

    /// Between the centres.
    PLUCK_INLINE Row square_offset() const { return dot(offset_a_, offset_a_); }

    /// Positive if the boxes are apart: the separating axis test on all fifteen axes.
    PLUCK_INLINE Row separation() const {
        const Rows &t = offset_a_, &h = half_a_;
        const Row x = across(abs_rotation_.x, advance(rotation_.y * t.z, rotation_.z, Neg(t.y)),
                             advance(abs_rotation_.y * h.z, abs_rotation_.z, h.y));
        const Row y = across(abs_rotation_.y, advance(rotation_.z * t.x, rotation_.x, Neg(t.z)),
                             advance(abs_rotation_.z * h.x, abs_rotation_.x, h.z));
        const Row z = across(abs_rotation_.z, advance(rotation_.x * t.y, rotation_.y, Neg(t.x)),
                             advance(abs_rotation_.x * h.y, abs_rotation_.y, h.x));
        return Max(Max(largest(gaps_a_), largest(gaps_b_)), Max(Max(x, y), z));
    }

    /// At most their distance, and seldom much less. Each box's three gaps make a vector that
    /// points roughly the shortest way, and this is the gap along the sum of the two.
    PLUCK_INLINE Row gap() const {
        const Rows from_a = towards(gaps_a_, offset_a_), from_b = towards(gaps_b_, offset_b_);
        const Rows in_a = from_a + rotation_.times(from_b),
                   in_b = rotation_.combine(from_b, from_a);
        const Row scaled = dot(in_a, offset_a_) - dot(abs(in_a), half_a_) - dot(abs(in_b), half_b_);
        // Were the two to cancel, dividing by their sum would magnify its rounding.
        return scaled / Sqrt(Max(dot(in_a, in_a), dot(from_a, from_a)) + row_of(tiny));
    }

    /// That sum, in A's frame. Zero unless an axis of one box parts them.
    PLUCK_INLINE Rows way_apart() const {
        return towards(gaps_a_, offset_a_) + rotation_.times(towards(gaps_b_, offset_b_));
    }

private:
    // The widest gap across one axis of A and each axis of B.
    PLUCK_INLINE Row across(const Rows& abs_row, const Rows& offsets, const Rows& reach_a) const {
        const Rows& h = half_b_;
        const Rows reach{MulAdd(h.y, abs_row.z, MulAdd(h.z, abs_row.y, reach_a.x)),
                         MulAdd(h.z, abs_row.x, MulAdd(h.x, abs_row.z, reach_a.y)),
                         MulAdd(h.x, abs_row.y, MulAdd(h.y, abs_row.x, reach_a.z))};
        return largest(abs(offsets) - reach);
    }

    static PLUCK_INLINE Rows towards(const Rows& gaps, const Rows& offset) {
        const Rows size = positive_part(gaps);
        return {CopySignToAbs(size.x, offset.x), CopySignToAbs(size.y, offset.y),
                CopySignToAbs(size.z, offset.z)};
    }

    Rows half_a_, half_b_;
    Rows offset_a_, offset_b_;        // from A's centre to B's, in each frame
    Frames rotation_, abs_rotation_;  // from B's frame to A's, and the same without signs
    Rows gaps_a_, gaps_b_;  // along each box's axes; negative where the projections overlap
};

/// The slots of a node in the order of a key, found without sorting or branching.
class Ranking {
public:
    /// Keys must not be negative.
    PLUCK_INLINE void set(int first, Row key, RowMask wanted) {
        // Such floats order as integers, and their three lowest bits can carry the slot.
        const IndexTag d;
        const auto entry = Or(And(BitCast(d, key), Set(d, 0x7ffffff8)), Iota(d, first));
        Store(Or(entry, BitCast(d, VecFromMask(NodeTag(), Not(wanted)))), d, entries_ + first);
    }

    /// The next wanted slot, or -1.
    PLUCK_INLINE int next() {
        // Entries already taken lie below the floor, and wrap around to the very end.
        const IndexTag d;
        auto above = Load(d, entries_) - Set(d, floor_);
        for (int first = node_lanes; first < OrientedNode::width; first += node_lanes) {
            above = Min(above, Load(d, entries_ + first) - Set(d, floor_));
        }
        const std::uint32_t step = GetLane(MinOfLanes(d, above));
        if (step >= ~floor_) return -1;
        floor_ += step;
        return static_cast<int>(floor_++ & 7);
    }

private:
    alignas(32) std::uint32_t entries_[OrientedNode::width];
    std::uint32_t floor_ = 0;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
