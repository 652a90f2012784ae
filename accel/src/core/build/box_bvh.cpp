#include "core/build/box_bvh.hpp"

#include <pluck/error.hpp>

#include "core/build/binned_sah.hpp"
#include "core/build/round_robin.hpp"
#include "core/build/spatial_sah.hpp"
#include "core/build/top_down.hpp"

namespace pluck::accel {

BoxBvh build_box_bvh(const Mesh& mesh, const RayTreeOptions& options) {
    switch (options.builder) {
        case Builder::round_robin:
            return build_round_robin(mesh, options);
        case Builder::sah: {
            BinnedSah rule(mesh, simd_leaf_size);
            return build_top_down(rule, SizeLimit{simd_leaf_size});
        }
        case Builder::sbvh: {
            SpatialSah rule(mesh, simd_leaf_size);
            return build_top_down(rule, SizeLimit{simd_leaf_size});
        }
    }
    throw InputError("unknown builder");
}

BoxBvh build_box_bvh(std::span<const Box3f> boxes) {
    BinnedSah rule(boxes, 1);
    return build_top_down(rule, SizeLimit{1});
}

}  // namespace pluck::accel
