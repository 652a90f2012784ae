#include "coal/coal_peer.hpp"

#include <coal/broadphase/broadphase_SSaP.h>
#include <coal/broadphase/broadphase_SaP.h>
#include <coal/broadphase/broadphase_bruteforce.h>
#include <coal/broadphase/broadphase_dynamic_AABB_tree.h>
#include <coal/broadphase/broadphase_dynamic_AABB_tree_array.h>
#include <coal/broadphase/broadphase_interval_tree.h>

#include "coal/coal_library.hpp"

namespace pluck::bench {
namespace {

template <class Volume>
PeerVolume coal_volume(PeerVolume volume) {
    volume.node_bytes = sizeof(coal::BVNode<Volume>);
    return family_volume<CoalLibrary>(std::move(volume),
                                      &PeerMesh<CoalLibrary>::build<coal::BVHModel<Volume>>);
}

}  // namespace

std::vector<std::pair<std::string, std::shared_ptr<CoalLibrary::Manager>>> CoalLibrary::managers() {
    return {{"dynamic tree", std::make_shared<coal::DynamicAABBTreeCollisionManager>()},
            {"dynamic array", std::make_shared<coal::DynamicAABBTreeArrayCollisionManager>()},
            {"SaP", std::make_shared<coal::SaPCollisionManager>()},
            {"SSaP", std::make_shared<coal::SSaPCollisionManager>()},
            {"interval tree", std::make_shared<coal::IntervalTreeCollisionManager>()},
            {"naive", std::make_shared<coal::NaiveCollisionManager>()}};
}

Peer coal_peer() {
    return {"Coal",
            "coal",
            COAL_VERSION,
            {coal_volume<coal::OBBRSS>({"OBBRSS", true, true}),
             coal_volume<coal::OBB>({.name = "OBB", .collides_in_place = true}),
             coal_volume<coal::kIOS>({"kIOS", true, true}),
             coal_volume<coal::RSS>({.name = "RSS", .measures_distance = true}),
             coal_volume<coal::AABB>({.name = "AABB", .measures_distance = true})}};
}

}  // namespace pluck::bench
