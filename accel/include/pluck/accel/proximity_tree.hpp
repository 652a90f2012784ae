// The BVH that collision, distance and closest-point queries run on.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include <pluck/accel/mesh.hpp>

namespace pluck {

/// A named choice of bounding volume, split rule, leaf rule and layout. Presets differ in speed
/// and size, never in which triangles collide or how far apart two meshes are.
struct ProximityPreset {
    std::string_view name;
    std::string_view summary;  ///< One line for a person to read.
};

/// Every preset, the default first. The list lasts as long as the program.
std::span<const ProximityPreset> proximity_presets();

/// The size of a tree. All zero for a mesh with no triangles.
struct ProximityTreeStats {
    std::size_t nodes = 0;  ///< As the layout stores them.
    std::size_t bytes = 0;  ///< Held by the tree as built, not counting its mesh.
    int depth = 0;          ///< Edges on the longest path from the root to a leaf.
};

namespace accel {
class ProximityModel;
}

/// An immutable bounding volume hierarchy (BVH) over a mesh, which it shares. Copies share
/// everything, and any number of threads may query one at once. See proximity.hpp and
/// closest_point.hpp.
class ProximityTree {
public:
    /// Builds on all threads, and the same tree for any number of them. The mesh may have no
    /// triangles. Throws InputError for a name that is not among `proximity_presets`.
    explicit ProximityTree(const Mesh& mesh, std::string_view preset = "wide");

    // Copied rather than moved, so that no tree is ever left without its data.
    ProximityTree(const ProximityTree&) = default;
    ProximityTree& operator=(const ProximityTree&) = default;

    /// Valid until this tree is destroyed or assigned to. A copy of it is cheap, and lasts.
    const Mesh& mesh() const;

    /// The name, which lasts as long as the program.
    std::string_view preset() const;

    ProximityTreeStats stats() const;

private:
    friend class accel::ProximityModel;

    std::shared_ptr<const accel::ProximityModel> model_;
};

/// The id in a result that names no triangle.
inline constexpr std::uint32_t no_triangle = 0xffffffff;

}  // namespace pluck
