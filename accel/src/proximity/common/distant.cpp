// From far away the nearest points are all but the extremes along the line between the meshes. So
// the triangles are sorted by their shadows on that line, and few pairs remain to be measured.
#include "proximity/common/distant.hpp"

#include <algorithm>
#include <vector>

namespace pluck::accel {
namespace {

struct Shadow {
    double depth;  // how far back from the other mesh the triangle's foremost corner lies
    std::uint32_t triangle;

    friend auto operator<=>(const Shadow&, const Shadow&) = default;
};

std::vector<Shadow> shadows_of(const Mesh& mesh, Vec3d backwards) {
    std::vector<Shadow> shadows(mesh.triangles().size());
    for (std::uint32_t id = 0; id < shadows.size(); ++id) {
        const auto [p, q, r] = widened(mesh.corners(id));
        shadows[id] = {std::min({dot(p, backwards), dot(q, backwards), dot(r, backwards)}), id};
    }
    return shadows;
}

// The gap between two triangles along the line is `base` plus their depths.
struct Shadows {
    std::vector<Shadow> a, b;
    double base;

    Shadows(const PairQuery& query, Vec3d line)
        : a(shadows_of(query.mesh_a(), -line)),
          b(shadows_of(query.mesh_b(), unturned(query.b_to_a(), line))),
          base(dot(query.b_to_a().translation, line)) {}
};

void measure(DistanceQuery& query, const Shadow& a, const Shadow& b) {
    ++query.cost.triangle_tests;
    query.settle({a.triangle, b.triangle});
}

}  // namespace

bool are_distant(const PairQuery& query) {
    // The reach is the offset plus the larger mesh's radius. From here on, the margin is more than
    // a thousandth of that radius.
    const double offset = length(query.b_to_a().translation);
    return offset > 512 * (query.reach() - offset);
}

void measure_distant(DistanceQuery& query) {
    const Shadows rough(query, normalize(query.b_to_a().translation));
    measure(query, std::ranges::min(rough.a), std::ranges::min(rough.b));
    if (query.done()) return;

    const bool found = query.direction() != Vec3d{};
    Shadows shadows = found ? Shadows(query, query.direction()) : rough;
    const auto ruled_out = [&](const Shadow& a, const Shadow& b) {
        return query.done() || query.rules_out(shadows.base + a.depth + b.depth);
    };
    const Shadow first_a = std::ranges::min(shadows.a), first_b = std::ranges::min(shadows.b);
    std::erase_if(shadows.a, [&](const Shadow& a) { return ruled_out(a, first_b); });
    std::erase_if(shadows.b, [&](const Shadow& b) { return ruled_out(first_a, b); });
    std::ranges::sort(shadows.a);
    std::ranges::sort(shadows.b);
    for (const Shadow& a : shadows.a) {
        for (const Shadow& b : shadows.b) {
            if (ruled_out(a, b)) break;
            measure(query, a, b);
        }
    }
}

}  // namespace pluck::accel
