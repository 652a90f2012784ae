// Which parts of a scene touch, or come near each other. Parts are numbered as in parts.hpp.
#pragma once

#include <cstdint>
#include <vector>

#include <pluck/scenes/parts.hpp>

namespace pluck {

/// Default-constructed: asks whose surfaces touch.
struct ClashOptions {
    /// Parts that are closer than this clash too. It may be infinite.
    double clearance = 0;
    /// As `ProximityOptions::solid`: a part that lies inside another is 0 from it.
    bool solid = false;
};

struct Clash {
    /// The first is the lower.
    std::uint32_t part_a = 0, part_b = 0;
    /// Zero for parts that touch.
    double distance = 0;
    /// In the world, on each part and `distance` apart. If one solid lies inside the other, both
    /// are a corner of the inner one.
    Vec3d point_a, point_b;
};

/// A part, or a connected piece of one, that lies inside another without touching it.
struct NestedParts {
    std::uint32_t inner = 0, outer = 0;
    /// Whether the outer one lacks what `has_inside` asks for, so that "inside" means little.
    bool in_doubt = false;
};

/// Both lists are in ascending order of a pair's lower part, then of its higher.
struct ClashReport {
    std::vector<Clash> clashes;
    /// Whether or not the options make them clash.
    std::vector<NestedParts> nested;
};

/// Instances may scale, mirror and shear. Parts that no instance moves are compared exactly. Others
/// touch if only the rounding of their transforms parts them: that of doubles, or in a scene too
/// large for a tree of each, up to a few millionths of their size, which lets them share one. In
/// a scene that was `rounded_to_floats`, all parts touch if only that rounding parts them.
///
/// Runs on all threads. Throws InputError for a clearance that is negative or NaN, and for a scene
/// whose instances or runs are out of range.
ClashReport find_clashes(const Scene& scene, const ClashOptions& options = {});

/// Makes a part of each connected piece of each part, and numbers the names that then repeat.
/// Triangles of an instance are connected if they have corners at one place. Throws InputError for
/// a scene as above, or if there are more pieces than `Scene::max_instances`.
void split_parts(Scene& scene);

}  // namespace pluck
