// Coal's types and calls, as fcl/fcl_library.hpp gives FCL's. Slow to compile.
#pragma once

#include <coal/BVH/BVH_model.h>
#include <coal/broadphase/broadphase_collision_manager.h>
#include <coal/collision.h>
#include <coal/distance.h>

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "proximity/fcl_family.hpp"

namespace pluck::bench {

struct CoalLibrary {
    using Vector = coal::Vec3s;
    using Triangle = coal::Triangle;
    using Pose = coal::Transform3s;
    using Geometry = coal::CollisionGeometry;
    using Object = coal::CollisionObject;
    using Manager = coal::BroadPhaseCollisionManager;

    static Pose pose(const Transform& pose) {
        coal::Matrix3s rotation;
        for (int row = 0; row < 3; ++row) {
            rotation(row, 0) = pose.x[row];
            rotation(row, 1) = pose.y[row];
            rotation(row, 2) = pose.z[row];
        }
        return {rotation, Vector(pose.translation.x, pose.translation.y, pose.translation.z)};
    }

    /// Keeps Coal's solvers from one query to the next, and asks for nothing that Pluck does not
    /// give: no contact points, no bound on the distance of meshes that are apart, and no depth.
    class Pair {
    public:
        Pair(const Geometry& a, const Geometry& b) : a_(&a), b_(&b), collide_(a_, b_) {
            request_.enable_contact = false;
            request_.break_distance = 0;
            request_.distance_upper_bound = 0;
        }

        const coal::CollisionResult& collide(const Pose& a, const Pose& b, std::size_t most) {
            request_.num_max_contacts = most;
            result_.clear();
            collide_(a, b, request_, result_);
            return result_;
        }

        double distance(const Pose& a, const Pose& b) {
            if (!measure_) measure_.emplace(a_, b_);  // which throws for some volume types
            coal::DistanceResult result;
            (*measure_)(a, b, coal::DistanceRequest(true, false), result);
            return result.min_distance;
        }

    private:
        const Geometry *a_, *b_;
        coal::ComputeCollision collide_;
        std::optional<coal::ComputeDistance> measure_;
        coal::CollisionRequest request_;
        coal::CollisionResult result_;
    };

    static std::vector<std::pair<std::string, std::shared_ptr<Manager>>> managers();

    template <class Visit, class... OneObject>
    static void find_pairs(const Manager& manager, const Visit& visit, OneObject... object) {
        struct Callback final : coal::CollisionCallBackBase {
            const Visit& visitor;

            explicit Callback(const Visit& given) : visitor(given) {}
            bool collide(Object* a, Object* b) override { return visitor(a, b); }
        } callback(visit);
        manager.collide(object..., &callback);
    }
};

}  // namespace pluck::bench
