// What a BodySet holds.
#pragma once

#include <span>
#include <vector>

#include <pluck/accel/body_set.hpp>

#include "proximity/bodies/top_level_bvh.hpp"

namespace pluck::accel {

/// A checked, rigid pose, and a box around the body there. Two bodies' boxes are never further
/// apart than the queries of two meshes find the bodies to be.
struct BodyPlacement {
    Transform pose;
    Box3d box;
};

/// Throws InputError, naming the body by `id`, for a bad pose.
BodyPlacement place_body(const Mesh& mesh, const Transform& pose, std::size_t id);

/// Throws InputError unless `id` is less than `count`.
void check_body_id(std::uint32_t id, std::size_t count);

class PosedBodies {
public:
    explicit PosedBodies(std::vector<Body> bodies);

    static const PosedBodies& of(const BodySet& set) { return *set.bodies_; }

    std::span<const Body> bodies() const { return bodies_; }
    const TopLevelBvh& bvh() const { return bvh_; }

    void move(std::uint32_t index, const BodyPlacement& placement) {
        bodies_[index].pose = placement.pose;
        bvh_.move(index, placement.box);
    }

    /// Gives each body `placement_of(index)`. If that throws, this is unusable.
    template <class PlacementOf>
    void move_all(const PlacementOf& placement_of) {
        for (std::uint32_t i = 0; i < bodies_.size(); ++i) {
            const BodyPlacement& placement = placement_of(i);
            bodies_[i].pose = placement.pose;
            bvh_.set_box(i, placement.box);
        }
        bvh_.refit();
    }

private:
    std::vector<Body> bodies_;
    TopLevelBvh bvh_;
};

}  // namespace pluck::accel
