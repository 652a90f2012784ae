// Sorts rays by the signs of their directions.
#if defined(PLUCK_RAYS_WIDE_OCTANT_SORT_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_OCTANT_SORT_INL
#undef PLUCK_RAYS_WIDE_OCTANT_SORT_INL
#else
#define PLUCK_RAYS_WIDE_OCTANT_SORT_INL
#endif

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "core/simd/compress_inl.hpp"
#include "rays/wide/traversal/ray_lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

class OctantSort {
public:
    /// Each octant's numbers can be read as whole vectors, and this much further.
    static constexpr std::size_t lookahead = 32;

    /// Sorts the `numbers` of some of the `rays`, and leaves padding on them. There must be some.
    HWY_NOINLINE OctantSort(const Ray* rays, std::vector<RayNumber>& numbers)
        : stride_(numbers.size() + ray_lanes + lookahead),
          sorted_(make_pages<RayNumber>(8 * stride_)) {
        const IntTag di;
        const std::size_t count = numbers.size();
        numbers.resize(count + ray_lanes, numbers.back());
        for (std::size_t i = 0; i < count; i += ray_lanes) {
            const RayNumber* const some = &numbers[i];
            FourVecs along =
                FourVecs::load([&](std::size_t k) { return &rays[some[k]].direction.x; });
            const Ints octants =
                hn::IfThenElse(real_lanes(di, count - i), octants_of({along.x, along.y, along.z}),
                               hn::Set(di, -1));
            HWY_UNROLL(8)
            for (int octant = 0; octant < 8; ++octant) {
                sizes_[octant] +=
                    append(di, hn::LoadU(di, some), hn::Eq(octants, hn::Set(di, octant)),
                           begin_of(octant) + sizes_[octant]);
            }
        }
        for (int octant = 0; octant < 8; ++octant) {
            RayNumber* const begin = begin_of(octant);
            if (sizes_[octant] > 0)
                std::fill_n(begin + sizes_[octant], ray_lanes + lookahead, *begin);
        }
    }

    std::span<const RayNumber> rays_in(int octant) const {
        return {begin_of(octant), sizes_[octant]};
    }

    std::array<int, 8> largest_first() const {
        std::array<int, 8> octants{0, 1, 2, 3, 4, 5, 6, 7};
        std::ranges::sort(octants, [&](int a, int b) { return sizes_[a] > sizes_[b]; });
        return octants;
    }

private:
    RayNumber* begin_of(int octant) const {
        return &sorted_[static_cast<std::size_t>(octant) * stride_];
    }

    std::size_t stride_;
    Pages<RayNumber> sorted_;
    std::array<std::size_t, 8> sizes_{};
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
