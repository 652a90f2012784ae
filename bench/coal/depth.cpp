#include "coal/depth.hpp"

#include <coal/shape/convex.h>

#include <cmath>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <pluck/accel/penetration.hpp>

#include "coal/coal_library.hpp"

namespace pluck::bench {
namespace {

// The hull of 102 random points on an ellipsoid, which has 200 triangles.
struct SharedHull {
    std::shared_ptr<coal::ConvexBase> theirs;
    ProximityTree ours;
};

SharedHull random_hull(Vec3d radii, scenes::SplitMix64& random, const std::string& preset) {
    auto points = std::make_shared<std::vector<coal::Vec3s>>();
    while (points->size() < 102) {
        const Vec3d point = random_rotation(random).x * radii;
        points->emplace_back(point.x, point.y, point.z);
    }
    const std::shared_ptr<coal::ConvexBase> hull(
        coal::ConvexBase::convexHull(points, points->size(), true, "Qt"));
    std::vector<Vec3d> corners;
    for (const coal::Vec3s& p : *hull->points) corners.push_back({p.x(), p.y(), p.z()});
    std::vector<Triangle> triangles;
    for (const auto& t : *dynamic_cast<const coal::Convex<coal::Triangle>&>(*hull).polygons) {
        triangles.push_back({static_cast<std::uint32_t>(t[0]), static_cast<std::uint32_t>(t[1]),
                             static_cast<std::uint32_t>(t[2])});
    }
    hull->computeLocalAABB();
    return {hull, ProximityTree(Mesh::from_positions(corners, triangles), preset)};
}

// With the solver kept from one query to the next, and Coal's own tolerance of 1e-6.
Contender<double> coal_depth(const SharedHull& a, const SharedHull& b,
                             const std::vector<Transform>& poses, std::string name,
                             coal::GJKVariant variant, coal::GJKInitialGuess guess) {
    coal::CollisionRequest request;
    request.gjk_variant = variant;
    request.gjk_initial_guess = guess;
    const auto solver = std::make_shared<coal::ComputeCollision>(a.theirs.get(), b.theirs.get());
    std::vector<CoalLibrary::Pose> placed;
    placed.reserve(poses.size());
    for (const Transform& pose : poses) placed.push_back(CoalLibrary::pose(pose));
    return {std::move(name), [=, result = coal::CollisionResult()](std::size_t i) mutable {
                result.clear();
                (*solver)(CoalLibrary::Pose(), placed[i], request, result);
                return result.isCollision() ? -result.getContact(0).penetration_depth : 0;
            }};
}

void compare_depths(const Inputs& inputs, Report& report) {
    scenes::SplitMix64 random(3);
    const SharedHull a = random_hull({1, 0.7, 0.5}, random, inputs.preset);
    const SharedHull b = random_hull({0.8, 0.6, 0.6}, random, inputs.preset);
    std::vector<Transform> deep, shallow;
    while (std::ssize(deep) < inputs.frames.value_or(10'000)) {
        Transform pose = random_rotation(random);
        pose.translation = random_rotation(random).x * random.between(0, 1.6);
        const PenetrationResult overlap = penetration(a.ours, {}, b.ours, pose);
        if (!overlap.collides) continue;
        deep.push_back(pose);
        // As a simulator meets them.
        pose.translation += overlap.normal * (overlap.depth - random.between(0.001, 0.02));
        shallow.push_back(pose);
    }
    for (const auto* poses : {&deep, &shallow}) {
        std::vector<Contender<double>> contenders;
        for (const auto& [name, variant] : {std::pair{"plain", coal::DefaultGJK},
                                            std::pair{"Nesterov", coal::NesterovAcceleration},
                                            std::pair{"Polyak", coal::PolyakAcceleration}}) {
            contenders.push_back(coal_depth(a, b, *poses, name + std::string(", guess from boxes"),
                                            variant, coal::BoundingVolumeGuess));
            contenders.push_back(coal_depth(a, b, *poses, name, variant, coal::DefaultGuess));
        }
        report.comparisons.push_back(compare(
            poses == &deep ? "depth_deep" : "depth_shallow", poses->size(), inputs.seconds,
            [&](std::size_t i) { return penetration(a.ours, {}, b.ours, (*poses)[i]).depth; },
            contenders,
            [](double ours, double theirs) { return std::abs(ours - theirs) <= 1e-5; }));
    }
}

}  // namespace

Workload depth_workload() {
    return {"depth", false, compare_depths};
}

}  // namespace pluck::bench
