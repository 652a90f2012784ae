#include "core/build/spatial_sah.hpp"

#include <tbb/parallel_invoke.h>

#include <algorithm>

#include "core/build/triangle_slicer.hpp"
#include "core/geometry/box_area.hpp"

namespace pluck::accel {
namespace {

constexpr int spatial_bins = 16;

void add_slices(const Mesh& mesh, std::span<const BoxPrimitive> primitives, BinGrid grid,
                Bins& bins) {
    constexpr std::size_t task_size = 4096;
    if (primitives.size() > task_size) {
        const std::size_t half = primitives.size() / 2;
        Bins more(grid.count());
        tbb::parallel_invoke([&] { add_slices(mesh, primitives.first(half), grid, bins); },
                             [&] { add_slices(mesh, primitives.subspan(half), grid, more); });
        return bins.merge(more);
    }
    for (const BoxPrimitive& primitive : primitives) {
        const Int4 first = grid.bin(primitive.lower), last = grid.bin(primitive.upper);
        const Int4 spanned = first ^ last;
        if ((spanned[0] | spanned[1] | spanned[2]) == 0) {
            bins.add(first, primitive);
            continue;
        }
        const std::array corners = mesh.corners(primitive.id());
        for (int axis = 0; axis < 3; ++axis) {
            bins.add_span(axis, first[axis], last[axis]);
            if (first[axis] == last[axis]) {
                bins.add_piece(axis, first[axis], primitive);
                continue;
            }
            TriangleSlicer slicer(corners, primitive, axis);
            for (int bin = first[axis]; bin < last[axis]; ++bin) {
                bins.add_piece(axis, bin, slicer.slice_to(grid.plane(axis, bin + 1)));
            }
            bins.add_piece(axis, last[axis], slicer.rest());
        }
    }
}

}  // namespace

SpatialSah::SpatialSah(const Mesh& mesh, std::uint32_t leaf_size)
    : BinnedSah(mesh, leaf_size,
                static_cast<std::uint32_t>(mesh.triangles().size() * duplication_budget)),
      mesh_(mesh) {}

SpatialSah::Group SpatialSah::root() const {
    const BinnedSah::Group all = BinnedSah::root();
    return {all, capacity_ - all.range.end};
}

Split<SpatialSah::Group> SpatialSah::split(const Group& group) {
    const ObjectSplit by_object = best_candidate(group);
    if (worth_cutting(group, by_object)) {
        if (const auto split = split_in_space(group, by_object.plane.cost)) {
            return share_spare(group, *split);
        }
    }
    return share_spare(group, apply(group, by_object));
}

Split<SpatialSah::Group> SpatialSah::cut(const Group& group, std::uint32_t position) {
    return share_spare(group, BinnedSah::cut(group, position));
}

// A cut only removes the overlap of the two sides, so it is not tried where there is little.
bool SpatialSah::worth_cutting(const Group& group, const ObjectSplit& by_object) const {
    constexpr double share_of_group = 0.2, share_of_scene = 1e-5;
    if (group.spare == 0 || !by_object.plane.found()) return false;
    const double overlap = surface_area(by_object.left.clipped(by_object.right).box());
    return overlap > share_of_group * surface_area(group.volume) &&
           overlap > share_of_scene * surface_area(mesh_.bounds());
}

std::optional<Split<BinnedSah::Group>> SpatialSah::split_in_space(const Group& group,
                                                                  float cost_to_beat) {
    // Duplicates cost memory and cache misses that the heuristic does not see.
    constexpr float least_gain = 0.95f;
    const auto [begin, end] = group.range;
    const BinGrid grid(SimdBox::of(group.volume), spatial_bins);
    Bins bins(spatial_bins);
    add_slices(mesh_, {primitives_.get() + begin, end - begin}, grid, bins);
    const BinPlane plane = bins.cheapest(static_cast<int>(end - begin), leaf_bits_, unit_of(group),
                                         static_cast<int>(group.spare));
    if (!(plane.cost < least_gain * cost_to_beat)) return std::nullopt;

    // A triangle that is cut keeps its left part, and its right part goes to the spare places.
    const int axis = plane.axis;
    std::uint32_t middle = begin, new_end = end;
    for (std::uint32_t i = begin; i < end; ++i) {
        BoxPrimitive& primitive = primitives_[i];
        if (grid.bin(primitive.lower)[axis] >= plane.bin) continue;
        if (grid.bin(primitive.upper)[axis] >= plane.bin) {
            const std::uint32_t id = primitive.id();
            TriangleSlicer slicer(mesh_.corners(id), primitive, axis);
            primitive = {slicer.slice_to(grid.plane(axis, plane.bin)), id};
            primitives_[new_end++] = {slicer.rest(), id};
        }
        std::swap(primitive, primitives_[middle++]);
    }
    return {{group_of({begin, middle}), group_of({middle, new_end}), axis}};
}

// Each side gets free places in proportion to its size, and the right one moves over to make room.
Split<SpatialSah::Group> SpatialSah::share_spare(const Group& group,
                                                 Split<BinnedSah::Group> split) {
    Range& right = split.right.range;
    const std::uint32_t spare = group.range.end + group.spare - right.end;
    const auto left_spare = static_cast<std::uint32_t>(
        std::uint64_t{spare} * split.left.range.size() / (right.end - group.range.begin));
    const std::uint32_t moved = std::min(left_spare, right.size());
    std::copy_n(primitives_.get() + right.begin, moved,
                primitives_.get() + right.end + left_spare - moved);
    right = {right.begin + left_spare, right.end + left_spare};
    return {{split.left, left_spare}, {split.right, spare - left_spare}, split.axis};
}

}  // namespace pluck::accel
