// The rays of a list traversal: their set-up, the entries that name them in lists, and their hits.
#if defined(PLUCK_RAYS_WIDE_LIST_RAYS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_LIST_RAYS_INL
#undef PLUCK_RAYS_WIDE_LIST_RAYS_INL
#else
#define PLUCK_RAYS_WIDE_LIST_RAYS_INL
#endif

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "core/simd/compress_inl.hpp"
#include "rays/wide/traversal/box_test_inl.hpp"
#include "rays/wide/traversal/ray_lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// An ordinary ray, in one cache line. Nodes read the first half.
struct alignas(64) ListedRay {
    std::array<float, 4> inverse;  ///< Of the direction; then t_min.
    std::array<float, 4> offset;   ///< The origin times `inverse`; then t_max.

    // With the longest axis of the direction last.
    std::array<float, 4> origin;  ///< Then t_min.
    std::array<float, 3> shear;
    std::array<std::uint8_t, 4> axes;  ///< Bytes into a leaf.

    static constexpr int t_max_lane = 3;

    /// The bits of `axes` for a direction with this longest axis.
    static constexpr std::int32_t axes_for(int longest) {
        constexpr int row = sizeof(VertexLeaf::corners[0]);
        return ((longest + 1) % 3 | (longest + 2) % 3 << 8 | longest << 16) * row;
    }

    float t_min() const { return inverse[3]; }
    float& t_max() { return offset[t_max_lane]; }
    const float* t_max_block() const { return offset.data(); }
};

/// A ray in a list. The low half is its place in the table. In a search for the nearest hit, the
/// high half is that of the distance at which it enters the list's box, which is thus rounded down.
using ListEntry = std::int32_t;

inline constexpr ListEntry place_bits = 0xFFFF;

/// Bytes to a step of a place: the most that an address can scale by.
inline constexpr std::size_t place_unit = 8;
inline constexpr int place_shift = std::countr_zero(sizeof(ListedRay) / place_unit);

static_assert(max_chunk_size << place_shift <= place_bits);

HWY_INLINE ListedRay& ray_of(ListEntry entry, ListedRay* table) {
    return *reinterpret_cast<ListedRay*>(reinterpret_cast<std::byte*>(table) +
                                         static_cast<std::uint16_t>(entry) * place_unit);
}

template <class V>
HWY_INLINE V with_distances(V entries, V distances) {
    const V low = hn::Set(hn::DFromV<V>(), place_bits);
    return hn::OrAnd(hn::And(entries, low), distances, hn::Not(low));
}

template <Goal goal>
class RayTable {
public:
    explicit RayTable(const Chunk<goal>& chunk)
        : chunk_(chunk),
          rays_(make_pages<ListedRay>(chunk.rays.size() + ray_lanes)),
          numbers_(make_pages<RayNumber>(chunk.rays.size() + ray_lanes)) {}

    HWY_INLINE ListedRay* rays() const { return rays_.get(); }

    /// In a search for the nearest hit: the rays that have a hit, and their other hits.
    std::size_t first_hits() const { return hits_ - later_hits_; }
    std::size_t later_hits() const { return later_hits_; }

    struct Added {
        Ints entries;
        hn::Mask<IntTag> ordinary;  ///< The others must not be listed.
    };

    /// Sets up a vector of rays, of which the first `count` are kept, and starts their results.
    HWY_INLINE Added add(const RayNumber* numbers, std::size_t count) {
        const std::size_t first = std::exchange(size_, size_ + count);
        hn::StoreU(hn::LoadU(di, numbers), di, &numbers_[first]);
        for (std::size_t i = 0; i < ray_lanes; ++i) chunk_.results[numbers[i]] = {};
        RayLanes rays = RayLanes::load([&](std::size_t i) { return &chunk_.rays[numbers[i]]; });
        set_up(rays, &rays_[first]);
        const Ints rows = hn::Add(hn::Iota(di, 0), hn::Set(di, static_cast<std::int32_t>(first)));
        const LaneMask ordinary = hn::And(rays.has_range, is_ordinary(rays.origin, rays.direction));
        return {hn::ShiftLeft<place_shift>(rows), hn::RebindMask(di, ordinary)};
    }

    /// Of the `real` entries, those whose boxes still begin before the ray ends.
    HWY_INLINE hn::Mask<IntTag> reach(Ints entries, hn::Mask<IntTag> real) const {
        const Ints places = hn::IfThenElseZero(real, hn::And(entries, hn::Set(di, place_bits)));
        const Floats t_max = hn::GatherOffset(d, &rays_[0].t_max(),
                                              hn::ShiftLeft<std::countr_zero(place_unit)>(places));
        return hn::And(real, no_further(hn::Xor(entries, places), hn::BitCast(di, t_max)));
    }

    /// Keeps a hit if the filter lets it count and it precedes the best so far. A ray that is
    /// blocked then ends before it starts.
    HWY_INLINE void offer(ListEntry entry, float t, float u, float v, std::uint32_t id) {
        // Adding zero turns a negative zero positive.
        t += 0.0f;
        u += 0.0f;
        v += 0.0f;
        if (HWY_UNLIKELY(chunk_.filter != nullptr) && !(*chunk_.filter)({t, u, v, id})) return;
        float& t_max = ray_of(entry, rays()).t_max();
        Result<goal>& result = chunk_.results[numbers_[(entry & place_bits) >> place_shift]];
        if constexpr (goal == Goal::any_hit) {
            result = 1;
            t_max = -1;
        } else {
            ++hits_;
            later_hits_ += static_cast<bool>(result);
            // No distance is negative, so their bits order them.
            const auto rank = [](float distance, std::uint32_t triangle) {
                return std::uint64_t{std::bit_cast<std::uint32_t>(distance)} << 32 | triangle;
            };
            // No branch: which is nearer is as good as random.
            static_assert(offsetof(Hit, t) == 0 && offsetof(Hit, triangle) == 12);
            const Int4 nearer = Int4{} - (rank(t, id) < rank(result.t, result.triangle));
            Int4 best;
            std::memcpy(&best, &result, sizeof(best));
            best ^=
                (best ^ std::bit_cast<Int4>(Float4{t, u, v, std::bit_cast<float>(id)})) & nearer;
            std::memcpy(static_cast<void*>(&result), &best, sizeof(best));
            t_max = std::min(t_max, t);
        }
    }

private:
    static constexpr FullTag d{};
    static constexpr IntTag di{};

    static HWY_INLINE void set_up(const RayLanes& rays, ListedRay* listed) {
        LongestAxis longest = LongestAxis::of(rays.direction);
        Lanes3<FullTag> from = longest.put_last(rays.origin);
        Lanes3<FullTag> along = longest.put_last(rays.direction);
        const Floats least = hn::Mul(hn::Abs(along.z), hn::Set(d, least_slope));
        const auto invert = [&](Floats v) HWY_ATTR {
            return hn::Div(hn::Set(d, 1), hn::CopySignToAbs(hn::Max(hn::Abs(v), least), v));
        };
        const Floats x = invert(rays.direction.x), y = invert(rays.direction.y),
                     z = invert(rays.direction.z);
        const auto axes = [](int axis) HWY_ATTR { return hn::Set(di, ListedRay::axes_for(axis)); };

        FourVecs{x, y, z, rays.t_min}.store(
            [&](std::size_t i) { return listed[i].inverse.data(); });
        FourVecs{hn::Mul(rays.origin.x, x), hn::Mul(rays.origin.y, y), hn::Mul(rays.origin.z, z),
                 rays.t_max}
            .store([&](std::size_t i) { return listed[i].offset.data(); });
        FourVecs{from.x, from.y, from.z, rays.t_min}.store(
            [&](std::size_t i) { return listed[i].origin.data(); });
        FourVecs{hn::Div(along.x, along.z), hn::Div(along.y, along.z), longest.choose(x, y, z),
                 hn::BitCast(d, longest.choose(axes(0), axes(1), axes(2)))}
            .store([&](std::size_t i) { return listed[i].shear.data(); });
    }

    Chunk<goal> chunk_;
    Pages<ListedRay> rays_;
    Pages<RayNumber> numbers_;
    std::size_t size_ = 0, hits_ = 0, later_hits_ = 0;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
