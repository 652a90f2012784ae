// Rules out most pairs of a beam's ray and a leaf's triangle, at a fifth of the cost of testing
// them.
//
// Rays through one point, a pencil, differ only in their two slopes, and each edge function is
// linear in those. So a leaf's edges are set up once, as a rasterizer would, and then take two
// multiply-adds for each ray. A margin covers the rounding, and how far the rays really are from a
// common point.
#if defined(PLUCK_RAYS_WIDE_PENCIL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_PENCIL_INL
#undef PLUCK_RAYS_WIDE_PENCIL_INL
#else
#define PLUCK_RAYS_WIDE_PENCIL_INL
#endif

#include <algorithm>
#include <bit>
#include <cmath>

#include "rays/wide/traversal/beam_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// All in the order of the beam's axes.
struct Pencil {
    std::array<float, 3> apex;
    /// No ray passes further from the apex, along the first two axes.
    float radius = 0;
    /// Those of one ray, from which no other's differ by more than `slope_range` in sum.
    std::array<float, 2> slopes;
    float slope_range = 0;

    HWY_INLINE Pencil(const Beam& beam, bool in_instance) {
        std::array<float, 3> off{};
        float size = 0;
        for (std::size_t k = 0; k < 3; ++k) {
            const float low = beam.apex_low[beam.axes[k]], high = beam.apex_high[beam.axes[k]];
            apex[k] = low + (high - low) / 2;
            off[k] = std::max(high - apex[k], apex[k] - low);
            size = std::max(size, std::abs(apex[k]));
        }
        // No slope is above 1. The factor covers the rounding of this and of the rays' own tests.
        radius = (std::max(off[0], off[1]) + off[2]) * (1 + 0x1p-10f);
        if (in_instance) radius += seam_error * size;
        for (std::size_t k = 0; k < 2; ++k) {
            slopes[k] = beam.shear[k].values[std::countr_zero(beam.rays)];
            slope_range += beam.slope_high[k] - beam.slope_low[k];
        }
    }
};

/// The triangles of a leaf that each lane's ray may hit: bit k for triangle k, in each of its
/// bytes.
using Candidates = hn::Vec<hn::RebindToSigned<FullTag>>;

inline constexpr std::int32_t in_each_byte = 0x01010101;

/// The edge functions of a leaf's triangles, as functions of a ray's slopes.
class LeafEdges {
public:
    HWY_INLINE LeafEdges(const VertexLeaf& leaf, const Beam& beam, const Pencil& pencil) {
        const BlockTag d;
        const auto corner = [&](std::size_t index) HWY_ATTR {
            const auto from_apex = [&](std::size_t k) HWY_ATTR {
                return hn::Sub(hn::Load(d, leaf.corners[beam.axes[k]][index].data()),
                               hn::Set(d, pencil.apex[k]));
            };
            const auto z = from_apex(2);
            return Lanes3<BlockTag>{hn::NegMulAdd(hn::Set(d, pencil.slopes[0]), z, from_apex(0)),
                                    hn::NegMulAdd(hn::Set(d, pencil.slopes[1]), z, from_apex(1)),
                                    z};
        };
        ShearedTriangles<BlockTag> seen{corner(0), corner(1), corner(2)};
        edges_[0].set(seen.b, seen.c);
        edges_[1].set(seen.c, seen.a);
        edges_[2].set(seen.a, seen.b);

        // A ray that hits passes within `error` of the triangle as it is seen here, and an edge
        // function changes by the length of its edge for each unit that the ray moves.
        const auto across = [&](hn::Vec<BlockTag> flat, hn::Vec<BlockTag> deep) HWY_ATTR {
            return hn::MulAdd(deep, hn::Set(d, pencil.slope_range), flat);
        };
        const auto length = [&](const Lanes3<BlockTag>& p, const Lanes3<BlockTag>& q) HWY_ATTR {
            return across(hn::Add(hn::AbsDiff(p.x, q.x), hn::AbsDiff(p.y, q.y)),
                          hn::AbsDiff(p.z, q.z));
        };
        const auto longest_edge = hn::Add(length(seen.a, seen.b), length(seen.a, seen.c));
        const auto spread = across(seen.spread(), seen.depth());
        const auto error = hn::MulAdd(hn::Add(seen.depth(), spread), hn::Set(d, corner_error),
                                      hn::Set(d, pencil.radius));
        const auto rounding = hn::MulAdd(hn::Mul(spread, hn::Set(d, product_error)), spread,
                                         hn::Set(d, std::numeric_limits<float>::min()));
        hn::Store(hn::MulAdd(error, longest_edge, rounding), d, margin_.data());
    }

    /// For the vector that starts at ray i. Inlined, its 40 broadcasts would be hoisted and
    /// spilled.
    HWY_NOINLINE Candidates candidates(const Beam& beam, const Pencil& pencil,
                                       std::size_t i) const {
        const FullTag d;
        const hn::RebindToSigned<FullTag> di;
        const auto x = hn::Sub(beam.shear[0][i], hn::Set(d, pencil.slopes[0]));
        const auto y = hn::Sub(beam.shear[1][i], hn::Set(d, pencil.slopes[1]));
        Candidates bits = hn::Zero(di);
        HWY_UNROLL(4)
        for (std::size_t k = 0; k < simd_leaf_size; ++k) {
            CornerWeights<FullTag> weights(edges_[0].at(k, x, y), edges_[1].at(k, x, y),
                                           edges_[2].at(k, x, y));
            const auto near = hn::Le(weights.shortfall(), hn::Set(d, margin_[k]));
            bits = hn::IfThenElse(hn::RebindMask(di, near),
                                  hn::Or(bits, hn::Set(di, in_each_byte << k)), bits);
        }
        return bits;
    }

private:
    /// As a share of a corner's distance from the apex: five roundings in the true test, seven in
    /// this one, and the sixteen of `seam_error`.
    static constexpr float corner_error = 0x1p-19f;
    /// As a share of the square of the corners' distance from the ray: sixteen roundings, for the
    /// six products of an edge function and their sum.
    static constexpr float product_error = 0x1p-20f;

    using Row = std::array<float, simd_leaf_size>;

    struct alignas(16) Edge {
        Row constant, by_x, by_y;

        HWY_INLINE void set(const Lanes3<BlockTag>& p, const Lanes3<BlockTag>& q) {
            const BlockTag d;
            hn::Store(hn::MulSub(q.x, p.y, hn::Mul(q.y, p.x)), d, constant.data());
            hn::Store(hn::MulSub(q.y, p.z, hn::Mul(q.z, p.y)), d, by_x.data());
            hn::Store(hn::MulSub(q.z, p.x, hn::Mul(q.x, p.z)), d, by_y.data());
        }

        HWY_INLINE Floats at(std::size_t k, Floats x, Floats y) const {
            const FullTag d;
            return hn::MulAdd(x, hn::Set(d, by_x[k]),
                              hn::MulAdd(y, hn::Set(d, by_y[k]), hn::Set(d, constant[k])));
        }
    };

    std::array<Edge, 3> edges_;
    alignas(16) Row margin_;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
