// The triangle tests of a beam at a leaf. Each lane takes the triangle that its own ray may hit, so
// one test usually settles all four.
#if defined(PLUCK_RAYS_WIDE_BEAM_LEAF_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_BEAM_LEAF_INL
#undef PLUCK_RAYS_WIDE_BEAM_LEAF_INL
#else
#define PLUCK_RAYS_WIDE_BEAM_LEAF_INL
#endif

#include "rays/wide/traversal/leaf_step_inl.hpp"
#include "rays/wide/traversal/pencil_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

template <Goal goal>
class BeamLeafTest {
public:
    /// `rays` are the packet's, in the tree's frame. `filter` may be null.
    HWY_INLINE BeamLeafTest(const Beam& beam, PacketHits& best, const Ray* rays,
                            const Placement& placement, const Filter* filter)
        : beam_(beam),
          best_(best),
          rays_(rays),
          placement_(placement),
          filter_(filter),
          pencil_(beam, in_instance()) {}

    /// Records the hits of some of the beam's rays, and returns how many vectors it tested.
    HWY_NOINLINE int test(const VertexLeaf& leaf, RayBits rays) {
        constexpr RayBits one_vector = (RayBits{1} << ray_lanes) - 1;
        const LeafEdges edges(leaf, beam_, pencil_);
        int tested = 0;
        for (; rays != 0; ++tested) {
            const std::size_t i = std::countr_zero(rays) / ray_lanes * ray_lanes;
            Candidates left = hn::IfThenElseZero(hn::RebindMask(di, to_lanes(rays, i)),
                                                 edges.candidates(beam_, pencil_, i));
            rays &= ~(one_vector << i);
            while (!hn::AllTrue(di, hn::Eq(left, hn::Zero(di)))) {
                test_first(leaf, left, i);
                left = hn::And(left, hn::Sub(left, hn::Set(di, in_each_byte)));
                if constexpr (goal == Goal::any_hit) {
                    left = hn::IfThenZeroElse(hn::RebindMask(di, to_lanes(best_.found, i)), left);
                }
            }
        }
        return tested;
    }

private:
    static constexpr FullTag d{};
    static constexpr hn::RebindToSigned<FullTag> di{};
    using Mask = LaneMask;

    bool in_instance() const { return &placement_ != &sole_placement; }

    /// For each lane, the bytes of a leaf's row that belong to its first candidate.
    static HWY_INLINE Ints bytes_of_first(Candidates candidates) {
        alignas(16) static constexpr std::array<std::uint8_t, 16> lowest_bit_times_4{
            0, 0, 4, 0, 8, 0, 4, 0, 12, 0, 4, 0, 8, 0, 4, 0};
        const auto table =
            hn::LoadDup128(hn::Repartition<std::uint8_t, FullTag>(), lowest_bit_times_4.data());
        return hn::Add(hn::TableLookupBytes(table, candidates), hn::Set(di, 0x03020100));
    }

    template <class T>
    static HWY_INLINE Ints pick(const std::array<T, simd_leaf_size>& row, Ints bytes) {
        const auto in_each_block = hn::LoadDup128(hn::Rebind<T, FullTag>(), row.data());
        return hn::TableLookupBytes(hn::BitCast(di, in_each_block), bytes);
    }

    HWY_INLINE ShearedTriangles<FullTag> shear_triangles(const VertexLeaf& leaf, Ints bytes,
                                                         std::size_t i) const {
        Lanes3<FullTag> shear{beam_.shear[0][i], beam_.shear[1][i], beam_.shear[2][i]};
        const auto corner = [&](int index) HWY_ATTR {
            const auto from_origin = [&](std::size_t k) HWY_ATTR {
                const int axis = beam_.axes[k];
                return hn::Sub(hn::BitCast(d, pick(leaf.corners[axis][index], bytes)),
                               beam_.packet.origin[axis][i]);
            };
            return sheared<FullTag>({from_origin(0), from_origin(1), from_origin(2)}, shear);
        };
        return {corner(0), corner(1), corner(2)};
    }

    /// Tests each ray of the vector that starts at ray i against its first candidate.
    HWY_INLINE void test_first(const VertexLeaf& leaf, Candidates candidates, std::size_t i) {
        const Mask has_one = hn::RebindMask(d, hn::Gt(candidates, hn::Zero(di)));
        const Ints bytes = bytes_of_first(candidates), id = pick(leaf.ids, bytes);
        ShearedTriangles<FullTag> seen = shear_triangles(leaf, bytes, i);
        CornerWeights<FullTag> weights(seen.a, seen.b, seen.c);
        LaneHits<FullTag> hits = weights.hits(seen.a.z, seen.b.z, seen.c.z, beam_.shear[2][i],
                                              best_.t_min[i], best_.t[i]);
        hits.found = hn::And(hits.found, has_one);
        if (in_instance() &&
            HWY_UNLIKELY(!hn::AllFalse(d, hn::AndNot(weights.inside(), has_one)))) {
            const auto& [x, y, z] = beam_.packet.origin;
            const auto origin_size = hn::Max(hn::Max(hn::Abs(x[i]), hn::Abs(y[i])), hn::Abs(z[i]));
            const Mask near = hn::And(has_one, seen.near_misses(weights, origin_size));
            if (!hn::AllFalse(d, near)) hits = with_seams(hits, near, leaf, candidates, i);
        }
        if constexpr (goal == Goal::nearest_hit) {
            const Mask tied = hn::And(hits.found, hn::Eq(hits.t, best_.t[i]));
            if (HWY_UNLIKELY(!hn::AllFalse(d, tied))) {
                hits.found = hn::AndNot(hn::And(tied, loses_tie(id, i)), hits.found);
            }
        }
        if (HWY_UNLIKELY(filter_ != nullptr)) hits.found = filtered(hits, id);
        keep(hits, id, i);
    }

    HWY_INLINE Mask loses_tie(Ints id, std::size_t i) const {
        const Ints instance = hn::Set(di, static_cast<std::int32_t>(placement_.instance));
        const auto later =
            hn::Or(hn::Gt(instance, best_.instance[i]),
                   hn::AndNot(hn::Lt(id, best_.id[i]), hn::Eq(instance, best_.instance[i])));
        return hn::And(to_lanes(best_.found, i), hn::RebindMask(d, later));
    }

    HWY_INLINE void keep(const LaneHits<FullTag>& hits, Ints id, std::size_t i) {
        best_.found |= to_ray_bits(hits.found, i);
        if constexpr (goal == Goal::nearest_hit) {
            const auto taken = hn::RebindMask(di, hits.found);
            const Ints instance = hn::Set(di, static_cast<std::int32_t>(placement_.instance));
            best_.t.set(i, hn::IfThenElse(hits.found, hits.t, best_.t[i]));
            best_.u.set(i, hn::IfThenElse(hits.found, hits.u, best_.u[i]));
            best_.v.set(i, hn::IfThenElse(hits.found, hits.v, best_.v[i]));
            best_.id.set(i, hn::IfThenElse(taken, id, best_.id[i]));
            best_.instance.set(i, hn::IfThenElse(taken, instance, best_.instance[i]));
        }
    }

    /// Adds the `near` misses that prove to be hits.
    HWY_NOINLINE LaneHits<FullTag> with_seams(LaneHits<FullTag> hits, Mask near,
                                              const VertexLeaf& leaf, Candidates candidates,
                                              std::size_t i) const {
        StoredHits<ray_lanes> stored;
        stored.store(d, hits);
        std::array<std::int32_t, ray_lanes> triangles;
        hn::StoreU(candidates, di, triangles.data());
        RayBits found = mask_bits(d, hits.found);
        for (std::uint32_t lanes = mask_bits(d, near); lanes != 0; lanes &= lanes - 1) {
            const int lane = std::countr_zero(lanes);
            Ray ray = rays_[i + lane];
            ray.t_max = best_.t.values[i + lane];
            const int k = std::countr_zero(static_cast<std::uint32_t>(triangles[lane]));
            found |= RayBits{stored.test_at_seam(lane, placement_, ray, leaf.triangle(k))} << lane;
        }
        return {to_lanes(found, 0), hn::Load(d, stored.t.data()), hn::Load(d, stored.u.data()),
                hn::Load(d, stored.v.data())};
    }

    /// The hits that the filter lets count.
    HWY_NOINLINE Mask filtered(LaneHits<FullTag> hits, Ints id) const {
        StoredHits<ray_lanes> stored;
        // Adding zero turns a negative zero positive.
        const auto zero = hn::Zero(d);
        stored.store(
            d, {hits.found, hn::Add(hits.t, zero), hn::Add(hits.u, zero), hn::Add(hits.v, zero)});
        std::array<std::int32_t, ray_lanes> ids;
        hn::StoreU(id, di, ids.data());
        RayBits passed = 0;
        for (std::uint32_t lanes = mask_bits(d, hits.found); lanes != 0; lanes &= lanes - 1) {
            const int lane = std::countr_zero(lanes);
            const Hit hit{stored.t[lane], stored.u[lane], stored.v[lane],
                          static_cast<std::uint32_t>(ids[lane]), placement_.instance};
            passed |= RayBits{(*filter_)(hit)} << lane;
        }
        return to_lanes(passed, 0);
    }

    const Beam& beam_;
    PacketHits& best_;
    const Ray* rays_;
    const Placement& placement_;
    const Filter* filter_;
    Pencil pencil_;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
