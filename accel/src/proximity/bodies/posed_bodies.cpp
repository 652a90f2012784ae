#include "proximity/bodies/posed_bodies.hpp"

#include <algorithm>
#include <string>

#include <pluck/error.hpp>

#include "proximity/common/pair_query.hpp"

namespace pluck::accel {
namespace {

Box3d world_box(const Mesh& mesh, const Transform& pose) {
    const Box3d own{Vec3d(mesh.bounds().lower), Vec3d(mesh.bounds().upper)};
    const Vec3d half = own.size() * 0.5, center = pose.point(own.center() + mesh.origin());
    // A rigid pose may be skewed by 1e-14, which moves a corner by that share of its coordinates.
    // The translation only rounds. The floor is that of `PairQuery::reach`.
    const double coordinates =
        max_component(abs(mesh.origin()) + max(abs(own.lower), abs(own.upper))) + 0x1p-40;
    const double padding = mesh.rounding_error() + coordinates * 0x1p-42 +
                           max_component(abs(pose.translation)) * 0x1p-49;
    const Vec3d reach = abs(pose.x) * half.x + abs(pose.y) * half.y + abs(pose.z) * half.z +
                        Vec3d{padding, padding, padding};
    return {center - reach, center + reach};
}

std::vector<Box3d> place_all(std::vector<Body>& bodies) {
    std::vector<Box3d> boxes;
    boxes.reserve(bodies.size());
    for (auto& [tree, pose] : bodies) {
        const std::size_t id = boxes.size();
        if (tree.preset() != bodies[0].tree.preset()) {
            throw InputError("body " + std::to_string(id) + ": its tree is of the preset " +
                             std::string(tree.preset()) + ", and that of body 0 of " +
                             std::string(bodies[0].tree.preset()));
        }
        const BodyPlacement placement = place_body(tree.mesh(), pose, id);
        pose = placement.pose;
        boxes.push_back(placement.box);
    }
    return boxes;
}

}  // namespace

BodyPlacement place_body(const Mesh& mesh, const Transform& pose, std::size_t id) {
    try {
        BodyPlacement placement{rigid(pose)};
        if (mesh.triangles().empty()) return placement;
        placement.box = world_box(mesh, placement.pose);
        const Vec3d furthest = max(abs(placement.box.lower), abs(placement.box.upper));
        if (!(furthest.x <= 1e18 && furthest.y <= 1e18 && furthest.z <= 1e18)) {
            throw InputError("the pose puts it more than 1e18 from zero");
        }
        return placement;
    } catch (const InputError& error) {
        throw InputError("body " + std::to_string(id) + ": " + error.what());
    }
}

void check_body_id(std::uint32_t id, std::size_t count) {
    if (id < count) return;
    throw InputError("there is no body " + std::to_string(id) + " in a set of " +
                     std::to_string(count));
}

PosedBodies::PosedBodies(std::vector<Body> bodies)
    : bodies_(std::move(bodies)), bvh_(place_all(bodies_)) {}

}  // namespace pluck::accel
