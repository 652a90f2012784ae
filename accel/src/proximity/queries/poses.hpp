// Checking poses, and bounding their rounding.
#pragma once

#include <span>
#include <string>

#include <pluck/error.hpp>

#include "proximity/common/pair_query.hpp"

namespace pluck::accel {

/// Throws InputError with the index of the first that is not rigid.
inline void check_rigid(std::span<const Transform> poses) {
    for (std::size_t i = 0; i < poses.size(); ++i) {
        try {
            rigid(poses[i]);
        } catch (const InputError& error) {
            throw InputError("pose " + std::to_string(i) + ": " + error.what());
        }
    }
}

/// Bounds the error that far origins and translations add to where B is in A's frame, when B's
/// translation is changed.
inline double placement_rounding(const Mesh& a, const Transform& pose_a, const Mesh& b,
                                 const Transform& pose_b) {
    return 0x1p-50 * (length(a.origin()) + length(pose_a.translation) + length(b.origin()) +
                      length(pose_b.translation));
}

}  // namespace pluck::accel
