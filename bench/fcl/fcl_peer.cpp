#include "fcl/fcl_peer.hpp"

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/narrowphase/collision.h>
#include <fcl/narrowphase/distance.h>

#include <array>
#include <limits>

namespace pluck::bench {

using FclTree = fcl::BVHModel<fcl::OBBRSSd>;

struct FclModel {
    std::vector<fcl::Vector3d> vertices;
    std::vector<fcl::Triangle> triangles;
    std::unique_ptr<FclTree> tree;

    explicit FclModel(const Mesh& mesh) {
        for (const Vec3f& vertex : mesh.vertices()) {
            const Vec3d place = mesh.origin() + Vec3d(vertex);
            vertices.emplace_back(place.x, place.y, place.z);
        }
        for (const auto& [a, b, c] : mesh.triangles()) triangles.emplace_back(a, b, c);
        build();
    }

    void build() {
        tree = std::make_unique<FclTree>();
        tree->beginModel(static_cast<int>(triangles.size()), static_cast<int>(vertices.size()));
        tree->addSubModel(vertices, triangles);
        tree->endModel();
    }
};

namespace {

fcl::Transform3d fcl_pose(const Transform& pose) {
    fcl::Transform3d result = fcl::Transform3d::Identity();
    for (int row = 0; row < 3; ++row) {
        result(row, 0) = pose.x[row];
        result(row, 1) = pose.y[row];
        result(row, 2) = pose.z[row];
        result(row, 3) = pose.translation[row];
    }
    return result;
}

}  // namespace

struct FclPeer::State {
    FclModel a;
    std::unique_ptr<FclModel>
        b;  // null if the mesh is tested against itself: then there is one BVH to cache
    std::vector<std::array<fcl::Transform3d, 2>> poses;

    const FclTree* second() const { return (b ? *b : a).tree.get(); }
};

FclPeer::FclPeer(const scenes::Scenario& scenario)
    : state_(std::make_unique<State>(State{FclModel(scenario.a)})) {
    if (scenario.b.triangles().data() != scenario.a.triangles().data()) {
        state_->b = std::make_unique<FclModel>(scenario.b);
    }
    for (const auto& [a, b] : scenario.frames) state_->poses.push_back({fcl_pose(a), fcl_pose(b)});
}

FclPeer::~FclPeer() = default;

void FclPeer::clear_first() {
    state_->a.tree.reset();
}

void FclPeer::build_first() {
    state_->a.build();
}

std::size_t FclPeer::first_bytes() const {
    return state_->a.tree->getNumBVs() * sizeof(fcl::BVNode<fcl::OBBRSSd>);
}

double FclPeer::distance(std::size_t frame) const {
    const auto& [pose_a, pose_b] = state_->poses[frame];
    fcl::DistanceResultd result;
    fcl::distance(state_->a.tree.get(), pose_a, state_->second(), pose_b,
                  fcl::DistanceRequestd(true), result);
    return result.min_distance;
}

std::vector<TrianglePair> FclPeer::collide(std::size_t frame, bool all_pairs) const {
    const auto& [pose_a, pose_b] = state_->poses[frame];
    const fcl::CollisionRequestd request(all_pairs ? std::numeric_limits<int>::max() : 1);
    fcl::CollisionResultd result;
    fcl::collide(state_->a.tree.get(), pose_a, state_->second(), pose_b, request, result);
    std::vector<TrianglePair> pairs(result.numContacts());
    for (std::size_t i = 0; i < pairs.size(); ++i) {
        const fcl::Contactd& contact = result.getContact(i);
        pairs[i] = {static_cast<std::uint32_t>(contact.b1), static_cast<std::uint32_t>(contact.b2)};
    }
    return pairs;
}

}  // namespace pluck::bench
