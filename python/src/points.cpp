#include <atomic>

#include <pluck/accel/closest_point.hpp>
#include <pluck/internal/distance_grid.hpp>

#include "arrays.hpp"
#include "threads.hpp"

namespace pluck::python {
namespace {

constexpr std::size_t point_block = 1024;

// Calls `work(first, points)` for each block, and adds up the signs that it finds in doubt.
template <class Work>
std::size_t for_each_point_block(const Operand& points, const Work& work) {
    std::atomic<std::size_t> in_doubt = 0;
    for_each_block(points.shape().size(), point_block, [&](std::size_t first, std::size_t count) {
        std::vector<Vec3d> block(count);
        points.read_vectors(first, count, [&](std::size_t i, Vec3d point) { block[i] = point; });
        in_doubt += work(first, std::span<const Vec3d>(block));
    });
    return in_doubt;
}

// Calls `take(index, result)` for each point.
template <class Take>
std::size_t find_closest(const ProximityTree& tree, const Operand& points,
                         const ClosestPointRequest& request, const Take& take) {
    return for_each_point_block(points, [&](std::size_t first, std::span<const Vec3d> block) {
        std::vector<ClosestPoint> results(block.size());
        const std::size_t in_doubt = closest_points(tree, block, results, request);
        for (std::size_t i = 0; i < results.size(); ++i) take(first + i, results[i]);
        return in_doubt;
    });
}

ProximityTree make_proximity_tree(const Mesh& mesh) {
    return without_gil([&] { return ProximityTree(mesh); });
}

nb::tuple closest(const ProximityTree& tree, nb::handle point_array, nb::handle max_distance,
                  nb::handle is_signed) {
    const Operand points(point_array, "points", Item::vector);
    const Output<double> distance(points.shape());
    const Output<Vec3d> point(points.shape());
    const Output<std::int32_t> triangle(points.shape());
    const ClosestPointRequest request{to_flag(is_signed), to_length(max_distance, "max_distance")};
    const std::size_t in_doubt =
        find_closest(tree, points, request, [&](std::size_t i, const ClosestPoint& found) {
            distance[i] = found.distance;
            point[i] = found.triangle == no_triangle ? no_point : found.point;
            triangle[i] = to_id(found.triangle);
        });
    return nb::make_tuple(distance.result(), point.result(), triangle.result(), in_doubt);
}

nb::tuple signed_distance(const ProximityTree& tree, nb::handle point_array,
                          nb::handle max_distance) {
    const Operand points(point_array, "points", Item::vector);
    const Output<double> distance(points.shape());
    const std::size_t in_doubt = find_closest(
        tree, points, {true, to_length(max_distance, "max_distance")},
        [&](std::size_t i, const ClosestPoint& found) { distance[i] = found.distance; });
    return nb::make_tuple(distance.result(), in_doubt);
}

nb::tuple contains(const ProximityTree& tree, nb::handle point_array) {
    const Operand points(point_array, "points", Item::vector);
    const Output<std::uint8_t> flags(points.shape());
    const std::size_t in_doubt =
        for_each_point_block(points, [&](std::size_t first, std::span<const Vec3d> block) {
            return inside(tree, block, flags.block(first, block.size()));
        });
    return nb::make_tuple(flags.result(), in_doubt);
}

// The spacing follows from the resolution, unless that is 0.
nb::tuple distance_grid(const ProximityTree& tree, nb::handle bounds_array, std::size_t resolution,
                        double spacing, std::size_t padding, nb::handle max_distance) {
    const double limit = to_length(max_distance, "max_distance");
    Box3d box;
    const Operand bounds(bounds_array, "bounds", Item::vector);
    bounds.read_vectors(0, bounds.shape().size(), [&](std::size_t i, Vec3d corner) {
        (i == 0 ? box.lower : box.upper) = corner;
    });
    if (resolution > 0) spacing = grid_spacing(box, resolution, padding);
    const Grid grid = grid_around(box, spacing, padding);

    const Output<float> values({grid.shape[0], grid.shape[1], grid.shape[2]});
    std::atomic<std::size_t> in_doubt = 0;
    for_each_block(grid.size(), point_block, [&](std::size_t first, std::size_t count) {
        in_doubt += signed_distances(tree, grid, limit, first, values.block(first, count));
    });
    const Output<Vec3d> origin({});
    origin[0] = grid.origin;
    return nb::make_tuple(values.result(), origin.result(), grid.spacing, in_doubt.load());
}

}  // namespace

void bind_points(nb::module_& module) {
    nb::class_<ProximityTree>(module, "ProximityTree")
        .def("bytes", [](const ProximityTree& tree) { return tree.stats().bytes; })
        .def("has_inside", [](const ProximityTree& tree) {
            return without_gil([&] { return has_inside(tree); });
        });
    define(module, "make_proximity_tree", make_proximity_tree);
    define(module, "closest", closest);
    define(module, "signed_distance", signed_distance);
    define(module, "contains", contains);
    define(module, "distance_grid", distance_grid);
}

}  // namespace pluck::python
