// The box tests of a beam: as one frustum against all the boxes of a node, and ray by ray against
// one of them.
#if defined(PLUCK_RAYS_WIDE_FRUSTUM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_FRUSTUM_INL
#undef PLUCK_RAYS_WIDE_FRUSTUM_INL
#else
#define PLUCK_RAYS_WIDE_FRUSTUM_INL
#endif

#include "rays/wide/traversal/beam_inl.hpp"
#include "rays/wide/traversal/box_test_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Stands for all the rays, by interval arithmetic. Its distances are measured from the beam's
/// apex, along the longest axis.
template <class Node>
HWY_INLINE RaySlabs frustum_of(const Beam& beam, const PacketHits& hits) {
    const ChildTag d;
    RaySlabs frustum;
    for (int axis = 0; axis < 3; ++axis) {
        const bool negative = (beam.negative[axis] != 0) != beam.converges;
        const auto side = [&](float run, float from, bool upper) HWY_ATTR {
            const float inverse = negative ? -run : run;
            return Side{hn::Set(d, inverse), hn::Set(d, from * inverse),
                        plane_byte<Node>(axis, upper)};
        };
        // The distances that the rays take to cover one unit of this axis.
        const auto run = [&](const std::array<float, 2>& slopes) {
            if (axis == beam.axes[2]) return 1.0f;
            return 1 / std::max(slopes[axis == beam.axes[1]], least_slope);
        };
        const float low = beam.apex_low[axis], high = beam.apex_high[axis];
        frustum.near[axis] = side(run(beam.slope_high), negative ? low : high, negative);
        frustum.far[axis] =
            side(run(beam.slope_low) * distance_slack, negative ? high : low, !negative);
    }
    frustum.t_min = hn::Zero(d);
    frustum.t_max = hn::Set(d, beam.reach(hits));
    frustum.octant = beam.octant;
    return frustum;
}

HWY_INLINE float plane_of(const FloatNode& node, int axis, std::size_t upper, std::size_t child) {
    return node.planes[axis][upper][child];
}

HWY_INLINE float plane_of(const QuantizedNode& node, int axis, std::size_t upper,
                          std::size_t child) {
    return node.start[axis] + static_cast<float>(node.planes[axis][upper][child]) * node.step[axis];
}

/// The rays that meet a child's box. Only the bits of the beam's own mean anything.
template <class Node>
HWY_INLINE RayBits rays_in_box(const Beam& beam, const PacketHits& hits, const Node& node,
                               std::size_t child) {
    const FullTag d;
    const auto planes = [&](std::size_t far) HWY_ATTR {
        const auto plane = [&](int axis) HWY_ATTR {
            return hn::Set(d, plane_of(node, axis, beam.negative[axis] ^ far, child));
        };
        return std::array{plane(0), plane(1), plane(2)};
    };
    std::array near = planes(0), far = planes(1);
    RayBits rays = 0;
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < packet_size; i += ray_lanes) {
        const auto to = [&](const std::array<Floats, 3>& side) HWY_ATTR {
            return [&](int axis) HWY_ATTR {
                return hn::MulSub(side[axis], beam.inverse[axis][i], beam.offset[axis][i]);
            };
        };
        rays |= to_ray_bits(Spans<FullTag>(to(near), to(far), hn::Zero(d), hits.t[i]).hit(), i);
    }
    return rays;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
