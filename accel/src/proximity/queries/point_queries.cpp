#include <pluck/accel/closest_point.hpp>

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <limits>
#include <string>

#include <pluck/error.hpp>

#include "proximity/queries/model.hpp"

namespace pluck {
namespace {

using accel::ProximityModel;
constexpr std::size_t point_block = accel::WideProximityBvh::point_block;

// Adds up what `answer` returns for each.
template <class Result, class Answer>
std::size_t for_each_block(std::span<const Vec3d> points, std::span<Result> results,
                           const Answer& answer) {
    if (points.size() != results.size()) {
        throw InputError("there are " + std::to_string(points.size()) + " points but room for " +
                         std::to_string(results.size()) + " results");
    }
    if (points.size() <= point_block) return answer(points, results);
    std::atomic<std::size_t> sum = 0;
    tbb::parallel_for(std::size_t{0}, points.size(), point_block, [&](std::size_t first) {
        const std::size_t count = std::min(point_block, points.size() - first);
        const std::size_t part =
            answer(points.subspan(first, count), results.subspan(first, count));
        if (part > 0) sum += part;
    });
    return sum;
}

accel::Containment containment_of(const ProximityModel& model, Vec3d point) {
    return model.empty() ? accel::Containment{}
                         : model.solid().locate(point - model.mesh().origin());
}

// Returns whether the sign is in doubt.
bool give_sign(const accel::Solid& solid, Vec3d point, double& distance) {
    if (distance == 0) {
        if (solid.buries(point)) distance = -std::numeric_limits<double>::min();
        return false;
    }
    const accel::Containment place = solid.locate(point);
    if (place.inside) distance = -distance;
    return place.in_doubt;
}

void check_distance_limit(const ClosestPointRequest& request) {
    if (!(request.max_distance >= 0)) {
        throw InputError("the distance limit is negative or not a number");
    }
}

// For at most `room` points.
template <std::size_t room>
std::size_t find_closest(const ProximityModel& model, std::span<const Vec3d> points,
                         std::span<ClosestPoint> results, const ClosestPointRequest& request) {
    const Vec3d origin = model.mesh().origin();
    const auto in_range = [&](Vec3d point) { return dot(point - origin, point - origin) <= 1e36; };
    std::array<Vec3d, room> stored;
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (in_range(points[i])) stored[i] = points[i] - origin;
    }
    accel::WideProximityBvh::closest_points(model.leaves(), {stored.data(), points.size()},
                                            request.max_distance, results);
    std::size_t in_doubt = 0;
    for (std::size_t i = 0; i < points.size(); ++i) {
        ClosestPoint& result = results[i];
        if (!in_range(points[i])) {
            result = {};
            continue;
        }
        result.point += origin;
        if (result.distance >= request.max_distance) result = {};
        if (request.signed_distance)
            in_doubt += give_sign(model.solid(), stored[i], result.distance);
    }
    return in_doubt;
}

}  // namespace

ClosestPoint closest_point(const ProximityTree& tree, Vec3d point,
                           const ClosestPointRequest& request) {
    check_distance_limit(request);
    const ProximityModel& model = ProximityModel::of(tree);
    ClosestPoint result;
    if (!model.empty()) find_closest<1>(model, {&point, 1}, {&result, 1}, request);
    return result;
}

std::size_t closest_points(const ProximityTree& tree, std::span<const Vec3d> points,
                           std::span<ClosestPoint> results, const ClosestPointRequest& request) {
    check_distance_limit(request);
    const ProximityModel& model = ProximityModel::of(tree);
    return for_each_block(points, results, [&](auto block, auto found) -> std::size_t {
        if (!model.empty()) return find_closest<point_block>(model, block, found, request);
        std::fill(found.begin(), found.end(), ClosestPoint{});
        return 0;
    });
}

bool inside(const ProximityTree& tree, Vec3d point) {
    return containment_of(ProximityModel::of(tree), point).inside;
}

std::size_t inside(const ProximityTree& tree, std::span<const Vec3d> points,
                   std::span<std::uint8_t> flags) {
    return for_each_block(points, flags, [&](auto block, auto found) {
        std::size_t in_doubt = 0;
        for (std::size_t i = 0; i < block.size(); ++i) {
            const accel::Containment place = containment_of(ProximityModel::of(tree), block[i]);
            found[i] = place.inside;
            in_doubt += place.in_doubt;
        }
        return in_doubt;
    });
}

bool has_inside(const ProximityTree& tree) {
    const ProximityModel& model = ProximityModel::of(tree);
    return !model.empty() && model.solid().has_inside();
}

}  // namespace pluck
