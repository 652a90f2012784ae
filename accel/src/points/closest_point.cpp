#include <pluck/accel/closest_point.hpp>

#include <tbb/blocked_range.h>
#include <tbb/parallel_for.h>

#include <string>

#include <pluck/error.hpp>

#include "proximity/model.hpp"

namespace pluck {
namespace {

using accel::ProximityModel;

template <class Result, class Query>
void answer_points(std::span<const Vec3d> points, std::span<Result> results, const Query& query) {
    if (points.size() != results.size()) {
        throw InputError("there are " + std::to_string(points.size()) + " points but room for " +
                         std::to_string(results.size()) + " results");
    }
    using Block = tbb::blocked_range<std::size_t>;
    tbb::parallel_for(Block(0, points.size(), 64), [&](const Block& block) {
        for (std::size_t i = block.begin(); i < block.end(); ++i) results[i] = query(points[i]);
    });
}

}  // namespace

ClosestPoint closest_point(const ProximityTree& tree, Vec3d point,
                           const ClosestPointRequest& request) {
    if (!(request.max_distance >= 0)) {
        throw InputError("the distance limit is negative or not a number");
    }
    const ProximityModel& model = ProximityModel::of(tree);
    const Vec3d origin = model.mesh().origin(), stored = point - origin;
    if (model.empty() || !(length(stored) <= Mesh::max_coordinate)) return {};

    ClosestPoint result = model.wide().closest_point(stored, request.max_distance);
    if (result.triangle == no_triangle) return {};
    result.point += origin;
    if (request.signed_distance && result.distance > 0 && model.winding().inside(stored)) {
        result.distance = -result.distance;
    }
    return result;
}

void closest_points(const ProximityTree& tree, std::span<const Vec3d> points,
                    std::span<ClosestPoint> results, const ClosestPointRequest& request) {
    answer_points(points, results,
                  [&](Vec3d point) { return closest_point(tree, point, request); });
}

bool inside(const ProximityTree& tree, Vec3d point) {
    const ProximityModel& model = ProximityModel::of(tree);
    return !model.empty() && model.winding().inside(point - model.mesh().origin());
}

void inside(const ProximityTree& tree, std::span<const Vec3d> points,
            std::span<std::uint8_t> flags) {
    answer_points(points, flags, [&](Vec3d point) { return inside(tree, point); });
}

}  // namespace pluck
