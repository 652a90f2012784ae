#include "clash/broad_phase.hpp"

#include <array>
#include <cmath>
#include <map>
#include <utility>

#include <pluck/internal/primitives.hpp>

namespace pluck::scenes {
namespace {

/// Rounds up to four bits, by at most an eighth, so that boxes of about one size share a tree.
double coarse_size(double size) {
    int exponent = 0;
    const double fraction = std::frexp(size, &exponent);
    return std::ldexp(std::ceil(16 * fraction), exponent - 4);
}

/// Half the sides of a solid box that holds the part with room to spare, even if that is flat.
Vec3d half_sides(const Box3d& bounds, const RigidPart& part) {
    const double margin = 0x1p-10 * length(bounds.size()) + 2 * part.error +
                          0x1p-50 * length(part.pose.point(bounds.center()));
    const Vec3d half = bounds.size() / 2.0;
    return {coarse_size(half.x + margin), coarse_size(half.y + margin),
            coarse_size(half.z + margin)};
}

Mesh box_mesh(Vec3d half) {
    MeshBuilder builder;
    add_box(builder, {-half, half});
    return builder.take_mesh();
}

}  // namespace

std::vector<BodyPair> candidate_pairs(const RigidParts& rigid, double clearance) {
    const ProximityTree nothing{Mesh()};
    std::map<std::array<double, 3>, ProximityTree> boxes;
    std::vector<Body> bodies;
    bodies.reserve(rigid.parts.size());
    for (const RigidPart& part : rigid.parts) {
        const Box3d& bounds = rigid.prototypes[part.prototype].bounds;
        if (bounds.empty()) {
            bodies.push_back({nothing, {}});
            continue;
        }
        const Vec3d half = half_sides(bounds, part);
        auto box = boxes.find({half.x, half.y, half.z});
        if (box == boxes.end())
            box = boxes.try_emplace({half.x, half.y, half.z}, box_mesh(half)).first;
        bodies.push_back({box->second, part.pose * Transform{.translation = bounds.center()}});
    }
    return colliding_pairs(BodySet(std::move(bodies)), {.solid = true, .tolerance = clearance});
}

}  // namespace pluck::scenes
