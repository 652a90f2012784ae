// FCL's types and calls, as proximity/fcl_family.hpp asks for them. Slow to compile.
#pragma once

#include <fcl/broadphase/broadphase_collision_manager.h>
#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/distance.h>

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "proximity/fcl_family.hpp"

namespace pluck::bench {

struct FclLibrary {
    using Vector = fcl::Vector3d;
    using Triangle = fcl::Triangle;
    using Pose = fcl::Transform3d;
    using Geometry = fcl::CollisionGeometryd;
    using Object = fcl::CollisionObjectd;
    using Manager = fcl::BroadPhaseCollisionManagerd;

    static Pose pose(const Transform& pose) {
        Pose result = Pose::Identity();
        for (int row = 0; row < 3; ++row) {
            result(row, 0) = pose.x[row];
            result(row, 1) = pose.y[row];
            result(row, 2) = pose.z[row];
            result(row, 3) = pose.translation[row];
        }
        return result;
    }

    /// The queries of two models, which must outlive it.
    class Pair {
    public:
        Pair(const Geometry& a, const Geometry& b) : a_(&a), b_(&b) {}

        const fcl::CollisionResultd& collide(const Pose& a, const Pose& b, std::size_t most) {
            request_.num_max_contacts = most;
            result_.clear();
            fcl::collide(a_, a, b_, b, request_, result_);
            return result_;
        }

        double distance(const Pose& a, const Pose& b) const {
            fcl::DistanceResultd result;
            fcl::distance(a_, a, b_, b, fcl::DistanceRequestd(true), result);
            return result.min_distance;
        }

    private:
        const Geometry *a_, *b_;
        fcl::CollisionRequestd request_;
        fcl::CollisionResultd result_;
    };

    /// One of each kind, empty, with its name.
    static std::vector<std::pair<std::string, std::shared_ptr<Manager>>> managers();

    /// Visits a manager's pairs, or those that it makes with one `object`, until `visit` is true.
    template <class Visit, class... OneObject>
    static void find_pairs(const Manager& manager, Visit visit, OneObject... object) {
        manager.collide(object..., &visit, [](Object* a, Object* b, void* state) {
            return (*static_cast<Visit*>(state))(a, b);
        });
    }
};

}  // namespace pluck::bench
