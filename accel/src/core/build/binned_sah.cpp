#include "core/build/binned_sah.hpp"

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>
#include <tbb/parallel_reduce.h>

#include <algorithm>

namespace pluck::accel {
namespace {

using Chunk = tbb::blocked_range<std::uint32_t>;

// Passes over more primitives than this are shared among threads.
constexpr std::uint32_t chunk_size = 16384;

// Sweeping a bin costs about as much as binning two primitives, so small groups get few.
int bin_count(std::uint32_t primitives) {
    return static_cast<int>(std::min<std::uint32_t>(max_bins, 6 + primitives / 8));
}

void add_to_bins(const BoxPrimitive* begin, const BoxPrimitive* end, BinGrid grid, Bins& bins) {
    for (const BoxPrimitive* primitive = begin; primitive != end; ++primitive) {
        const SimdBox box = *primitive;
        bins.add(grid.bin(box.key()), box);
    }
}

void add_in_parallel(const BoxPrimitive* begin, const BoxPrimitive* end, BinGrid grid, Bins& bins) {
    if (end - begin <= chunk_size) return add_to_bins(begin, end, grid, bins);
    const BoxPrimitive* middle = begin + (end - begin) / 2;
    Bins more(grid.count());
    tbb::parallel_invoke([&] { add_in_parallel(begin, middle, grid, bins); },
                         [&] { add_in_parallel(middle, end, grid, more); });
    bins.merge(more);
}

// Lomuto's partition with no branch: every primitive is swapped, and the boundary moves by 0 or 1.
template <int axis>
std::uint32_t partition_by_bin(BoxPrimitive* primitives, Range range, BinGrid grid, int first_right,
                               SimdBox& left_keys, SimdBox& right_keys) {
    const Float4 plane = splat(static_cast<float>(first_right));
    SimdBox left, right;
    std::uint32_t boundary = range.begin;
    for (std::uint32_t i = range.begin; i < range.end; ++i) {
        const BoxPrimitive primitive = primitives[i];
        const Float4 key = primitive.key();
        const Int4 below = grid.position(key) < plane;
        const Int4 is_left = __builtin_shufflevector(below, below, axis, axis, axis, axis);
        // All ones is a NaN, which extends nothing.
        left.extend(std::bit_cast<Float4>(std::bit_cast<Int4>(key) | ~is_left));
        right.extend(std::bit_cast<Float4>(std::bit_cast<Int4>(key) | is_left));
        primitives[i] = primitives[boundary];
        primitives[boundary] = primitive;
        boundary -= is_left[0];
    }
    left_keys = left;
    right_keys = right;
    return boundary;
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

BinnedSah::Candidate BinnedSah::best_candidate(const Group& group) const {
    const BinGrid grid(group.keys, bin_count(group.range.size()));
    Bins bins(grid.count());
    add_in_parallel(primitives_.get() + group.range.begin, primitives_.get() + group.range.end,
                    grid, bins);
    const BinPlane plane =
        bins.cheapest(static_cast<int>(group.range.size()), leaf_bits_, unit_of(group));
    return {grid, plane, bins.bounds(plane.axis, 0, plane.bin),
            bins.bounds(plane.axis, plane.bin, grid.count())};
}

Split<BinnedSah::Group> BinnedSah::apply(const Group& group, const Candidate& candidate) {
    const auto& [grid, plane, left, right] = candidate;
    const auto [begin, end] = group.range;
    if (!plane.found()) {
        // The centres coincide. Halve the group, into whole leaves if there is more than one.
        const std::uint32_t leaves = ((end - begin - 1) >> leaf_bits_) + 1;
        return cut(group, begin + (leaves > 1 ? leaves / 2 << leaf_bits_ : (end - begin) / 2));
    }
    constexpr std::array partitions{partition_by_bin<0>, partition_by_bin<1>, partition_by_bin<2>};
    SimdBox left_keys, right_keys;
    const std::uint32_t middle = partitions[plane.axis](primitives_.get(), group.range, grid,
                                                        plane.bin, left_keys, right_keys);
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
    std::vector<std::uint32_t> order(capacity_);
    tbb::parallel_for(Chunk(0, capacity_, chunk_size), [&](const Chunk& chunk) {
        for (std::uint32_t i = chunk.begin(); i < chunk.end(); ++i) order[i] = primitives_[i].id();
    });
    primitives_.reset();
    return order;
}

}  // namespace pluck::accel
