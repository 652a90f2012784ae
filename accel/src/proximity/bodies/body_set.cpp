#include <pluck/accel/body_set.hpp>

#include <string>

#include <pluck/error.hpp>

#include "proximity/bodies/posed_bodies.hpp"

namespace pluck {

BodySet::BodySet(std::vector<Body> bodies)
    : bodies_(std::make_unique<accel::PosedBodies>(std::move(bodies))) {}

BodySet::BodySet(const BodySet& other)
    : bodies_(std::make_unique<accel::PosedBodies>(*other.bodies_)) {}

BodySet& BodySet::operator=(const BodySet& other) {
    if (this != &other) bodies_ = std::make_unique<accel::PosedBodies>(*other.bodies_);
    return *this;
}

BodySet::~BodySet() = default;

std::span<const Body> BodySet::bodies() const {
    return bodies_->bodies();
}

void BodySet::set_pose(std::uint32_t body, const Transform& pose) {
    accel::check_body_id(body, bodies().size());
    bodies_->move(body, accel::place_body(bodies()[body].tree.mesh(), pose, body));
}

void BodySet::set_poses(std::span<const Transform> poses) {
    if (poses.size() != bodies().size()) {
        throw InputError(std::to_string(poses.size()) + " poses were given for " +
                         std::to_string(bodies().size()) + " bodies");
    }
    std::vector<accel::BodyPlacement> placements;
    placements.reserve(poses.size());
    for (std::size_t i = 0; i < poses.size(); ++i) {
        placements.push_back(accel::place_body(bodies()[i].tree.mesh(), poses[i], i));
    }
    bodies_->move_all([&](std::uint32_t i) { return placements[i]; });
}

}  // namespace pluck
