// The test of rays/common/watertight.hpp, one ray and one triangle to a lane.
#if defined(PLUCK_RAYS_WIDE_TRIANGLE_TEST_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_TRIANGLE_TEST_INL
#undef PLUCK_RAYS_WIDE_TRIANGLE_TEST_INL
#else
#define PLUCK_RAYS_WIDE_TRIANGLE_TEST_INL
#endif

#include "core/simd/blocks_inl.hpp"
#include "rays/instances/seams.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// a * b - c * d with an exact sign.
template <class V>
HWY_INLINE V edge_function(V a, V b, V c, V d) {
    const V rounded = hn::Mul(c, d);
#if HWY_NATIVE_FMA
    return hn::Sub(hn::MulSub(a, b, rounded), hn::MulSub(c, d, rounded));
#else
    const hn::DFromV<V> tag;
    const hn::Half<decltype(tag)> half;
    const hn::Repartition<double, decltype(tag)> wide;
    const auto fused = [&](V x, V y) {
        const auto in_double = [&](auto x_half, auto y_half, auto rounded_half) {
            const auto exact = hn::Mul(hn::PromoteTo(wide, x_half), hn::PromoteTo(wide, y_half));
            return hn::DemoteTo(half, hn::Sub(exact, hn::PromoteTo(wide, rounded_half)));
        };
        return hn::Combine(
            tag,
            in_double(hn::UpperHalf(half, x), hn::UpperHalf(half, y), hn::UpperHalf(half, rounded)),
            in_double(hn::LowerHalf(half, x), hn::LowerHalf(half, y),
                      hn::LowerHalf(half, rounded)));
    };
    return hn::Sub(fused(a, b), fused(c, d));
#endif
}

/// A point with the ray's longest axis last.
template <class D>
struct Lanes3 {
    hn::Vec<D> x, y, z;
};

/// `corner` is relative to the ray's origin.
template <class D>
HWY_INLINE Lanes3<D> sheared(const Lanes3<D>& corner, const Lanes3<D>& shear) {
    return {hn::Sub(corner.x, hn::Mul(shear.x, corner.z)),
            hn::Sub(corner.y, hn::Mul(shear.y, corner.z)), corner.z};
}

template <class D>
struct LaneHits {
    hn::Mask<D> found;
    hn::Vec<D> t, u, v;
};

/// The first half of the test: the unscaled weights of the sheared corners.
template <class D>
struct CornerWeights {
    hn::Vec<D> a, b, c;

    CornerWeights() = default;
    HWY_INLINE CornerWeights(hn::Vec<D> p, hn::Vec<D> q, hn::Vec<D> r) : a(p), b(q), c(r) {}
    HWY_INLINE CornerWeights(const Lanes3<D>& p, const Lanes3<D>& q, const Lanes3<D>& r)
        : a(edge_function(r.x, q.y, r.y, q.x)),
          b(edge_function(p.x, r.y, p.y, r.x)),
          c(edge_function(q.x, p.y, q.y, p.x)) {}

    /// How far the weights are from having one sign.
    HWY_INLINE hn::Vec<D> shortfall() const {
        const auto least = hn::Min(hn::Min(a, b), c), greatest = hn::Max(hn::Max(a, b), c);
        return hn::Min(hn::Neg(least), greatest);
    }

    /// Where no two have opposite signs.
    HWY_INLINE hn::Mask<D> inside() const { return hn::Le(shortfall(), hn::Zero(D())); }

    /// The second half, from the corners' depths.
    HWY_INLINE LaneHits<D> hits(hn::Vec<D> a_z, hn::Vec<D> b_z, hn::Vec<D> c_z, hn::Vec<D> shear_z,
                                hn::Vec<D> t_min, hn::Vec<D> t_max) const {
        const auto scale = hn::Div(hn::Set(D(), 1), hn::Add(hn::Add(a, b), c));
        const auto u = hn::Mul(b, scale), v = hn::Mul(c, scale);
        const auto rise = hn::Add(hn::Mul(u, hn::Sub(b_z, a_z)), hn::Mul(v, hn::Sub(c_z, a_z)));
        const auto t = hn::Mul(hn::Add(a_z, rise), shear_z);
        return {hn::And(inside(), hn::And(hn::Ge(t, t_min), hn::Le(t, t_max))), t, u, v};
    }
};

/// Tells the triangles that a ray only just misses.
template <class D>
struct ShearedTriangles {
    Lanes3<D> a, b, c;

    /// Where moving the corners by up to `error` along x and y could make a hit.
    HWY_INLINE hn::Mask<D> may_be_hit(const CornerWeights<D>& weights, hn::Vec<D> error) const {
        return hn::Le(weights.shortfall(),
                      hn::Mul(hn::Add(error, error), hn::Add(spread(), error)));
    }

    /// The misses that may be due to the rounding of a ray into an instance. `origin_size` is the
    /// largest coordinate of its origin there.
    HWY_INLINE hn::Mask<D> near_misses(const CornerWeights<D>& weights,
                                       hn::Vec<D> origin_size) const {
        const auto error =
            hn::Mul(hn::Add(hn::Add(origin_size, depth()), spread()), hn::Set(D(), seam_error));
        return hn::AndNot(weights.inside(), may_be_hit(weights, error));
    }

    HWY_INLINE hn::Vec<D> depth() const {
        return hn::Max(hn::Max(hn::Abs(a.z), hn::Abs(b.z)), hn::Abs(c.z));
    }

    HWY_INLINE hn::Vec<D> spread() const {
        const auto across = [](const Lanes3<D>& p)
                                HWY_ATTR { return hn::Add(hn::Abs(p.x), hn::Abs(p.y)); };
        return hn::Max(hn::Max(across(a), across(b)), across(c));
    }
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
