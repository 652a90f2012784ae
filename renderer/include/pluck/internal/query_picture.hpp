// A rendering of two meshes and the answer to a query about them.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include <pluck/accel/proximity.hpp>
#include <pluck/output/image.hpp>
#include <pluck/renderer/options.hpp>

namespace pluck {

/// In A's frame.
struct QueryPicture {
    Mesh a;
    /// With no B, both triangles of a pair are A's.
    std::optional<Mesh> b;
    Transform pose_b;
    /// Drawn in colours of their own.
    std::vector<TrianglePair> pairs;
    /// Seen from the side, and drawn as a rod between two balls.
    std::optional<std::array<Vec3d, 2>> segment;
    bool draw_segment = true;
};

/// The meshes with the triangles that touch, or else with their shortest segment. The query is made
/// anew and exactly, since the caller's own may have ended early.
QueryPicture query_picture_at(const ProximityTree& a, const ProximityTree& b,
                              const Transform& pose_b, const ProximityOptions& options);

/// Looks from where most of the answer can be seen, and through the meshes if little of it can.
/// What `camera` sets comes before that choice.
Image render_query_picture(const QueryPicture& content, int width, int height,
                           const CameraOptions& camera);

}  // namespace pluck
