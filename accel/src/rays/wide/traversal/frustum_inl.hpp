// Stands for many rays against the boxes of a node, by interval arithmetic.
#if defined(PLUCK_RAYS_WIDE_FRUSTUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_FRUSTUM_INL
#undef PLUCK_RAYS_WIDE_FRUSTUM_INL
#else
#define PLUCK_RAYS_WIDE_FRUSTUM_INL
#endif

#include "rays/wide/traversal/box_test_inl.hpp"
#include "rays/wide/traversal/packet_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// The least and greatest of some lanes.
class Interval {
public:
    HWY_INLINE Interval() : low_(hn::Set(FullTag(), Hit{}.t)), high_(hn::Neg(low_)) {}

    HWY_INLINE void extend(hn::Mask<FullTag> counts, PacketVec low, PacketVec high) {
        low_ = hn::IfThenElse(counts, hn::Min(low_, low), low_);
        high_ = hn::IfThenElse(counts, hn::Max(high_, high), high_);
    }

    HWY_INLINE float least() const { return hn::GetLane(hn::MinOfLanes(FullTag(), low_)); }
    HWY_INLINE float greatest() const { return hn::GetLane(hn::MaxOfLanes(FullTag(), high_)); }

private:
    PacketVec low_, high_;
};

/// Sets one axis of a frustum whose distances are measured along the rays' longest axis. `start`
/// holds the coordinates that they start from, and `run` the distance they take to cover one unit.
template <class Node>
HWY_INLINE void set_frustum_axis(RaySlabs& frustum, int axis, bool negative, const Interval& start,
                                 const Interval& run) {
    const auto side = [&](float unit_run, float from, bool upper) HWY_ATTR {
        const float inverse = negative ? -unit_run : unit_run;
        return Side{hn::Set(ChildTag(), inverse), hn::Set(ChildTag(), from * inverse),
                    plane_byte<Node>(axis, upper)};
    };
    const float low = start.least(), high = start.greatest();
    frustum.near[axis] = side(run.least(), negative ? low : high, negative);
    frustum.far[axis] = side(run.greatest() * distance_slack, negative ? high : low, !negative);
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
