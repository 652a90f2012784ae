#include "fcl/fcl_peer.hpp"

#include <fcl/broadphase/broadphase_SSaP.h>
#include <fcl/broadphase/broadphase_SaP.h>
#include <fcl/broadphase/broadphase_bruteforce.h>
#include <fcl/broadphase/broadphase_dynamic_AABB_tree.h>
#include <fcl/broadphase/broadphase_dynamic_AABB_tree_array.h>
#include <fcl/broadphase/broadphase_interval_tree.h>
#include <fcl/config.h>

#include "fcl/fcl_library.hpp"

namespace pluck::bench {
namespace {

template <class Volume>
PeerVolume fcl_volume(PeerVolume volume) {
    volume.node_bytes = sizeof(fcl::BVNode<Volume>);
    return family_volume<FclLibrary>(std::move(volume),
                                     &PeerMesh<FclLibrary>::build<fcl::BVHModel<Volume>>);
}

}  // namespace

std::vector<std::pair<std::string, std::shared_ptr<FclLibrary::Manager>>> FclLibrary::managers() {
    return {{"dynamic tree", std::make_shared<fcl::DynamicAABBTreeCollisionManagerd>()},
            {"dynamic array", std::make_shared<fcl::DynamicAABBTreeCollisionManager_Arrayd>()},
            {"SaP", std::make_shared<fcl::SaPCollisionManagerd>()},
            {"SSaP", std::make_shared<fcl::SSaPCollisionManagerd>()},
            {"interval tree", std::make_shared<fcl::IntervalTreeCollisionManagerd>()},
            {"naive", std::make_shared<fcl::NaiveCollisionManagerd>()}};
}

Peer fcl_peer() {
    return {"FCL",
            "fcl",
            FCL_VERSION,
            {fcl_volume<fcl::OBBRSSd>({"OBBRSS", true, true}),
             fcl_volume<fcl::OBBd>({.name = "OBB", .collides_in_place = true}),
             fcl_volume<fcl::kIOSd>({"kIOS", true, true}),
             fcl_volume<fcl::RSSd>({.name = "RSS", .measures_distance = true}),
             fcl_volume<fcl::AABBd>({.name = "AABB", .measures_distance = true}),
             fcl_volume<fcl::KDOPd<16>>({"KDOP16"}), fcl_volume<fcl::KDOPd<18>>({"KDOP18"}),
             fcl_volume<fcl::KDOPd<24>>({"KDOP24"})}};
}

}  // namespace pluck::bench
