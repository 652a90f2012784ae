#include <pluck/accel/closest_point.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <string>

#include <pluck/error.hpp>

#include "proximity/queries/model.hpp"

namespace pluck {
namespace {

using accel::ProximityModel;
constexpr std::size_t point_block = accel::WideProximityBvh::point_block;

template <class Result, class Answer>
void for_each_block(std::span<const Vec3d> points, std::span<Result> results,
                    const Answer& answer) {
    if (points.size() != results.size()) {
        throw InputError("there are " + std::to_string(points.size()) + " points but room for " +
                         std::to_string(results.size()) + " results");
    }
    if (points.size() <= point_block) return answer(points, results);
    tbb::parallel_for(std::size_t{0}, points.size(), point_block, [&](std::size_t first) {
        const std::size_t count = std::min(point_block, points.size() - first);
        answer(points.subspan(first, count), results.subspan(first, count));
    });
}

void find_closest(const ProximityModel& model, std::span<const Vec3d> points,
                  std::span<ClosestPoint> results, const ClosestPointRequest& request) {
    const Vec3d origin = model.mesh().origin();
    const auto in_range = [&](Vec3d point) { return dot(point - origin, point - origin) <= 1e36; };
    std::array<Vec3d, point_block> stored;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (in_range(points[i])) stored[i] = points[i] - origin;
    }
    model.wide().closest_points({stored.data(), points.size()}, request.max_distance, results);
    for (std::size_t i = 0; i < points.size(); ++i) {
        ClosestPoint& result = results[i];
        if (!in_range(points[i])) {
            result = {};
            continue;
        }
        result.point += origin;
        if (result.distance >= request.max_distance) result = {};
        if (request.signed_distance && result.distance > 0 && model.winding().inside(stored[i])) {
            result.distance = -result.distance;
        }
    }
}

}  // namespace

ClosestPoint closest_point(const ProximityTree& tree, Vec3d point,
                           const ClosestPointRequest& request) {
    ClosestPoint result;
    closest_points(tree, {&point, 1}, {&result, 1}, request);
    return result;
}

void closest_points(const ProximityTree& tree, std::span<const Vec3d> points,
                    std::span<ClosestPoint> results, const ClosestPointRequest& request) {
    if (!(request.max_distance >= 0)) {
        throw InputError("the distance limit is negative or not a number");
    }
    const ProximityModel& model = ProximityModel::of(tree);
    for_each_block(points, results, [&](auto block, auto found) {
        if (model.empty()) return std::fill(found.begin(), found.end(), ClosestPoint{});
        find_closest(model, block, found, request);
    });
}

bool inside(const ProximityTree& tree, Vec3d point) {
    const ProximityModel& model = ProximityModel::of(tree);
    return !model.empty() && model.winding().inside(point - model.mesh().origin());
}

void inside(const ProximityTree& tree, std::span<const Vec3d> points,
            std::span<std::uint8_t> flags) {
    for_each_block(points, flags, [&](auto block, auto found) {
        for (std::size_t i = 0; i < block.size(); ++i) found[i] = inside(tree, block[i]);
    });
}

}  // namespace pluck
