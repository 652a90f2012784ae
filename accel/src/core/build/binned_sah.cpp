#include "core/build/binned_sah.hpp"

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_reduce.h>

#include <algorithm>

#include <pluck/internal/huge_pages.hpp>

namespace pluck::accel {
namespace {

using Chunk = tbb::blocked_range<std::uint32_t>;

// Passes over more primitives than this are shared among threads.
constexpr std::uint32_t chunk_size = 16384;

// Sweeping a bin costs about as much as binning two primitives, so small groups get few.
int bin_count(std::uint32_t primitives) {
    return static_cast<int>(std::min<std::uint32_t>(max_bins, 6 + primitives / 8));
}

}  // namespace

template <class BoxOf>
void BinnedSah::fill(std::uint32_t count, const BoxOf& box_of) {
    using Bounds = std::array<SimdBox, 2>;
    const auto [volume, keys] = tbb::parallel_reduce(
        Chunk(0, count, chunk_size), Bounds{},
        [&](const Chunk& chunk, Bounds bounds) {
            for (std::uint32_t i = chunk.begin(); i < chunk.end(); ++i) {
                const SimdBox box = box_of(i);
                primitives_[i] = {box, i};
                bounds[0].extend(box);
                bounds[1].extend(box.key());
            }
            return bounds;
        },
        [](Bounds a, const Bounds& b) {
            a[0].extend(b[0]);
            a[1].extend(b[1]);
            return a;
        });
    root_ = {{0, count}, volume.box(), keys};
    std::fill(&primitives_[0] + count, &primitives_[0] + capacity_, BoxPrimitive({}, 0));
}

BinnedSah::BinnedSah(const Mesh& mesh, std::uint32_t leaf_size, std::uint32_t spare)
    : capacity_(static_cast<std::uint32_t>(mesh.triangles().size()) + spare),
      leaf_bits_(std::countr_zero(leaf_size)),
      primitives_(make_pages<BoxPrimitive>(capacity_)) {
    fill(capacity_ - spare, [&](std::uint32_t triangle) {
        const auto [a, b, c] = mesh.corners(triangle);
        SimdBox box{to_float4(a), to_float4(a)};
        box.extend(to_float4(b));
        box.extend(to_float4(c));
        return box;
    });
}

BinnedSah::BinnedSah(std::span<const Box3f> boxes, std::uint32_t leaf_size)
    : capacity_(static_cast<std::uint32_t>(boxes.size())),
      leaf_bits_(std::countr_zero(leaf_size)),
      primitives_(make_pages<BoxPrimitive>(capacity_)) {
    fill(capacity_, [&](std::uint32_t i) { return SimdBox::of(boxes[i]); });
}

ObjectSplit BinnedSah::best_candidate(const Group& group) const {
    return find_object_split({primitives_.get() + group.range.begin, group.range.size()},
                             BinGrid(group.keys, bin_count(group.range.size())), leaf_bits_,
                             unit_of(group));
}

Split<BinnedSah::Group> BinnedSah::apply(const Group& group, const ObjectSplit& candidate) {
    const auto& [grid, plane, left, right] = candidate;
    const auto [begin, end] = group.range;
    if (!plane.found()) {
        // The centres coincide. Halve the group, into whole leaves if there is more than one.
        const std::uint32_t leaves = ((end - begin - 1) >> leaf_bits_) + 1;
        return cut(group, begin + (leaves > 1 ? leaves / 2 << leaf_bits_ : (end - begin) / 2));
    }
    const auto [left_keys, right_keys] =
        partition({primitives_.get() + begin, end - begin}, candidate);
    const std::uint32_t middle = begin + static_cast<std::uint32_t>(plane.left_size);
    return {{{begin, middle}, left.box(), left_keys},
            {{middle, end}, right.box(), right_keys},
            plane.axis};
}

BinnedSah::Group BinnedSah::group_of(Range range) const {
    SimdBox volume, keys;
    for (std::uint32_t i = range.begin; i < range.end; ++i) {
        volume.extend(primitives_[i]);
        keys.extend(primitives_[i].key());
    }
    return {range, volume.box(), keys};
}

Split<BinnedSah::Group> BinnedSah::cut(const Group& group, std::uint32_t position) const {
    return {group_of({group.range.begin, position}), group_of({position, group.range.end})};
}

std::vector<std::uint32_t> BinnedSah::take_order() {
    std::vector order = large_zeros<std::uint32_t>(capacity_);
    tbb::parallel_for(Chunk(0, capacity_, chunk_size), [&](const Chunk& chunk) {
        for (std::uint32_t i = chunk.begin(); i < chunk.end(); ++i) order[i] = primitives_[i].id();
    });
    primitives_.reset();
    return order;
}

}  // namespace pluck::accel
