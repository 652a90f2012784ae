// What the workloads that FCL and Coal share need of either. A peer holds meshes and poses in its
// own types, so that no conversion is timed.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "proximity/body_scenes.hpp"
#include "proximity/workload.hpp"

namespace pluck::bench {

/// A scenario's two meshes, called without the peer's object and broad-phase layers.
class PeerMeshes {
public:
    virtual ~PeerMeshes() = default;

    /// With witness points.
    virtual double distance(std::size_t frame) = 0;
    virtual bool collides(std::size_t frame) = 0;
    /// In no order.
    virtual std::vector<TrianglePair> all_pairs(std::size_t frame) = 0;
};

/// The peer with one of its types of bounding volume.
struct PeerVolume {
    std::string name;
    bool measures_distance = false;
    /// If not, the peer copies and refits both trees for every collision query.
    bool collides_in_place = false;
    std::size_t node_bytes = 0;
    /// The seconds that building a tree takes.
    std::function<double(const Mesh&)> time_build;
    std::function<std::unique_ptr<PeerMeshes>(const scenes::Scenario&)> meshes;
    /// For each broad phase: whether a moving body collides in a frame.
    std::function<std::vector<Contender<bool>>(const BodyScene&)> any_collision;
    /// The same for a scene in which all move: the pairs that collide, in no order.
    std::function<std::vector<Contender<std::vector<BodyPair>>>(const BodyScene&)> colliding_pairs;
};

struct Peer {
    std::string name, key, version;  ///< The key is the name as JSON keys spell it.
    std::vector<PeerVolume> volumes;
};

}  // namespace pluck::bench
