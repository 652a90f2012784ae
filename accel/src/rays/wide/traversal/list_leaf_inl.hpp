// Tests a list of rays against a leaf, with a ray in each lane.
#if defined(PLUCK_RAYS_WIDE_LIST_LEAF_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_LIST_LEAF_INL
#undef PLUCK_RAYS_WIDE_LIST_LEAF_INL
#else
#define PLUCK_RAYS_WIDE_LIST_LEAF_INL
#endif

#include <bit>
#include <span>

#include "rays/wide/traversal/leaf_step_inl.hpp"
#include "rays/wide/traversal/list_rays_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// A vector of listed rays, as the triangle test takes them.
class ShearedLanes {
public:
    HWY_INLINE ShearedLanes(const ListEntry* entries, LaneMask real, ListedRay* table) {
        const auto ray = [&](std::size_t k) -> ListedRay& { return ray_of(entries[k], table); };
        auto [origin, shear] =
            FourVecs::load_eight([&](std::size_t k) { return ray(k).origin.data(); });
        FourVecs ends = FourVecs::load([&](std::size_t k) { return ray(k).t_max_block(); });
        origin_ = {origin.x, origin.y, origin.z};
        shear_ = {shear.x, shear.y, shear.z};
        longest_ = {has_longest(shear.w, 0), has_longest(shear.w, 1)};
        t_min_ = origin.w;
        t_max_ = hn::IfThenElse(real, ends.w, hn::Set(d, -1));
    }

    /// The first half of the test against triangle k.
    HWY_INLINE ShearedLeaves<FullTag> start(const VertexLeaf& leaf, std::size_t k) const {
        auto a = corner(leaf, 0, k), b = corner(leaf, 1, k), c = corner(leaf, 2, k);
        return {{a, b, c}, a.z, b.z, c.z, shear_.z, t_min_};
    }

    HWY_INLINE Floats t_max() const { return t_max_; }

private:
    static constexpr FullTag d{};

    static HWY_INLINE LaneMask has_longest(Floats axes, int axis) {
        const IntTag di;
        return hn::RebindMask(
            d, hn::Eq(hn::BitCast(di, axes), hn::Set(di, ListedRay::axes_for(axis))));
    }

    HWY_INLINE Lanes3<FullTag> corner(const VertexLeaf& leaf, std::size_t index,
                                      std::size_t k) const {
        const auto& [x, y, z] = leaf.corners;
        Lanes3<FullTag> p = longest_.put_last(
            {hn::Set(d, x[index][k]), hn::Set(d, y[index][k]), hn::Set(d, z[index][k])});
        return sheared<FullTag>(
            {hn::Sub(p.x, origin_.x), hn::Sub(p.y, origin_.y), hn::Sub(p.z, origin_.z)}, shear_);
    }

    Lanes3<FullTag> origin_, shear_;
    Floats t_min_, t_max_;
    LongestAxis longest_;
};

/// The `list` is padded to whole vectors. The tests of the triangles form a pipeline, as in a
/// `LeafPass`.
template <Goal goal>
HWY_NOINLINE void test_list(std::span<const ListEntry> list, RayTable<goal>& table,
                            const VertexLeaf& leaf) {
    const FullTag d;
    std::size_t triangles = 1;
    for (std::size_t k = 1; k < simd_leaf_size; ++k) {
        triangles = leaf.ids[k] != leaf.ids[k - 1] ? k + 1 : triangles;
    }
    for (std::size_t i = 0; i < list.size(); i += ray_lanes) {
        ShearedLanes rays(&list[i], real_lanes(d, list.size() - i), table.rays());
        StoredHits<simd_leaf_size * ray_lanes> hits;
        std::uint64_t found = 0;
        const auto finish = [&](std::size_t k, const ShearedLeaves<FullTag>& started) HWY_ATTR {
            LaneHits<FullTag> tested = started.hits(rays.t_max());
            hits.store(d, tested, k * ray_lanes);
            found |= std::uint64_t{mask_bits(d, tested.found)} << k * ray_lanes;
        };
        ShearedLeaves<FullTag> started = rays.start(leaf, 0);
        for (std::size_t k = 1; k < triangles; ++k) {
            ShearedLeaves<FullTag> next = rays.start(leaf, k);
            finish(k - 1, started);
            started = next;
        }
        finish(triangles - 1, started);
        for (; found != 0; found &= found - 1) {
            const auto lane = static_cast<std::size_t>(std::countr_zero(found));
            table.offer(list[i + lane % ray_lanes], hits.t[lane], hits.u[lane], hits.v[lane],
                        leaf.ids[lane / ray_lanes]);
        }
    }
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
