// A `PeerVolume` for FCL or for Coal, which began as a fork of it. A `Library` says where they
// differ: see fcl/fcl_library.hpp.
#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "proximity/peer.hpp"

namespace pluck::bench {

/// A mesh in the peer's types, with the same doubles that Pluck has.
template <class Library>
struct PeerMesh {
    std::vector<typename Library::Vector> vertices;
    std::vector<typename Library::Triangle> triangles;

    explicit PeerMesh(const Mesh& mesh) {
        for (std::size_t i = 0; i < mesh.vertices().size(); ++i) {
            const Vec3d place = mesh.origin() + mesh.precise_vertex(i);
            vertices.emplace_back(place.x, place.y, place.z);
        }
        for (const auto& [a, b, c] : mesh.triangles()) triangles.emplace_back(a, b, c);
    }

    /// `Model` is a BVHModel.
    template <class Model>
    std::shared_ptr<typename Library::Geometry> build() const {
        auto model = std::make_shared<Model>();
        model->beginModel(triangles.size(), vertices.size());
        model->addSubModel(vertices, triangles);
        model->endModel();
        return model;
    }
};

template <class Library>
using BuildModel = std::shared_ptr<typename Library::Geometry> (PeerMesh<Library>::*)() const;

template <class Library>
class FamilyMeshes final : public PeerMeshes {
public:
    // A mesh that meets itself has one tree to keep in the cache, as it has in Pluck.
    FamilyMeshes(const scenes::Scenario& scenario, BuildModel<Library> build)
        : a_((PeerMesh<Library>(scenario.a).*build)()),
          b_(scenario.b.triangles().data() == scenario.a.triangles().data()
                 ? a_
                 : (PeerMesh<Library>(scenario.b).*build)()),
          pair_(*a_, *b_) {
        for (const auto& [a, b] : scenario.frames) {
            poses_.push_back({Library::pose(a), Library::pose(b)});
        }
    }

    double distance(std::size_t frame) override {
        return pair_.distance(poses_[frame][0], poses_[frame][1]);
    }

    bool collides(std::size_t frame) override {
        return pair_.collide(poses_[frame][0], poses_[frame][1], 1).isCollision();
    }

    std::vector<TrianglePair> all_pairs(std::size_t frame) override {
        const auto& result =
            pair_.collide(poses_[frame][0], poses_[frame][1], std::numeric_limits<int>::max());
        std::vector<TrianglePair> pairs(result.numContacts());
        for (std::size_t i = 0; i < pairs.size(); ++i) {
            const auto& contact = result.getContact(i);
            pairs[i] = {static_cast<std::uint32_t>(contact.b1),
                        static_cast<std::uint32_t>(contact.b2)};
        }
        return pairs;
    }

private:
    std::shared_ptr<typename Library::Geometry> a_, b_;
    typename Library::Pair pair_;
    std::vector<std::array<typename Library::Pose, 2>> poses_;
};

/// A scene's bodies, which any number of broad-phase managers may share. The scene must outlive it.
template <class Library>
class FamilyBodies {
    using Object = typename Library::Object;
    using Manager = typename Library::Manager;

public:
    FamilyBodies(const BodyScene& scene, BuildModel<Library> build) : scene_(scene) {
        for (const Mesh& mesh : scene.meshes) models_.push_back((PeerMesh<Library>(mesh).*build)());
        for (const auto& a : models_) {
            for (const auto& b : models_)
                pairs_.push_back(std::make_unique<typename Library::Pair>(*a, *b));
        }
        objects_.reserve(scene.bodies.size());
        for (const auto& [mesh, pose] : scene.bodies)
            objects_.emplace_back(models_[mesh], Library::pose(pose));
        for (const Transform& pose : scene.poses) poses_.push_back(Library::pose(pose));
    }

    /// Gives a manager the bodies from `first` on.
    void fill(Manager& manager, std::size_t first) {
        std::vector<Object*> objects;
        for (std::size_t i = first; i < objects_.size(); ++i) objects.push_back(&objects_[i]);
        manager.registerObjects(objects);
        manager.setup();
    }

    /// `fixed` has the bodies that stay. The others are too few to gain by a manager of their own.
    bool any_collision(const Manager& fixed, std::size_t frame) {
        move_to(frame);
        bool found = false;
        // The naive manager leaves even the boxes to its caller.
        const auto test = [&](Object* a, Object* b) {
            found = found || (a->getAABB().overlap(b->getAABB()) && collides(pair_of(a, b)));
            return found;
        };
        for (std::size_t i = 0; i < scene_.moving && !found; ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                if (test(&objects_[j], &objects_[i])) return true;
            }
            Library::find_pairs(fixed, test, &objects_[i]);
        }
        return found;
    }

    std::vector<BodyPair> colliding_pairs(Manager& all, std::size_t frame) {
        move_to(frame);
        all.update();
        std::vector<BodyPair> pairs;
        Library::find_pairs(all, [&](Object* a, Object* b) {
            if (collides(pair_of(a, b))) pairs.push_back(pair_of(a, b));
            return false;
        });
        return pairs;
    }

private:
    void move_to(std::size_t frame) {
        for (std::size_t i = 0; i < scene_.moving; ++i) {
            objects_[i].setTransform(poses_[frame * scene_.moving + i]);
            objects_[i].computeAABB();
        }
    }

    BodyPair pair_of(const Object* a, const Object* b) const {
        return {static_cast<std::uint32_t>(std::min(a, b) - objects_.data()),
                static_cast<std::uint32_t>(std::max(a, b) - objects_.data())};
    }

    bool collides(BodyPair pair) {
        if (std::ranges::find(scene_.ignored, pair) != scene_.ignored.end()) return false;
        const auto [a, b] = pair;
        auto& models = *pairs_[scene_.bodies[a].mesh * models_.size() + scene_.bodies[b].mesh];
        return models.collide(objects_[a].getTransform(), objects_[b].getTransform(), 1)
            .isCollision();
    }

    const BodyScene& scene_;
    std::vector<std::shared_ptr<typename Library::Geometry>> models_;
    std::vector<std::unique_ptr<typename Library::Pair>> pairs_;
    std::vector<Object> objects_;
    std::vector<typename Library::Pose> poses_;
};

/// Completes a volume that has its name and what it can do. Only `build` depends on its type, which
/// keeps the rest from being compiled for each.
template <class Library>
PeerVolume family_volume(PeerVolume volume, BuildModel<Library> build) {
    volume.time_build = [build](const Mesh& mesh) {
        const PeerMesh<Library> converted(mesh);
        std::shared_ptr<typename Library::Geometry> model;
        return seconds_of([&] { model = (converted.*build)(); });
    };
    volume.meshes = [build](const scenes::Scenario& scenario) -> std::unique_ptr<PeerMeshes> {
        return std::make_unique<FamilyMeshes<Library>>(scenario, build);
    };
    volume.any_collision = [build, name = volume.name](const BodyScene& scene) {
        const auto bodies = std::make_shared<FamilyBodies<Library>>(scene, build);
        std::vector<Contender<bool>> contenders;
        for (const auto& entry : Library::managers()) {
            bodies->fill(*entry.second, scene.moving);
            contenders.push_back(
                {name + ", " + entry.first, [bodies, manager = entry.second](std::size_t frame) {
                     return bodies->any_collision(*manager, frame);
                 }});
        }
        return contenders;
    };
    volume.colliding_pairs = [build, name = volume.name](const BodyScene& scene) {
        const auto bodies = std::make_shared<FamilyBodies<Library>>(scene, build);
        std::vector<Contender<std::vector<BodyPair>>> contenders;
        for (const auto& entry : Library::managers()) {
            // The other managers take time that grows faster than the number of bodies.
            if (!entry.first.starts_with("dynamic")) continue;
            bodies->fill(*entry.second, 0);
            contenders.push_back(
                {name + ", " + entry.first, [bodies, manager = entry.second](std::size_t frame) {
                     return bodies->colliding_pairs(*manager, frame);
                 }});
        }
        return contenders;
    };
    return volume;
}

}  // namespace pluck::bench
