// From far away the nearest points are all but the extremes along the line between the meshes. So
// the triangles are sorted by their projections on that line, and few pairs remain to be measured.
#include "proximity/common/distant.hpp"

#include <algorithm>
#include <vector>

namespace pluck::accel {
namespace {

struct Projection {
    double depth;  // how far back from the other mesh the triangle's foremost corner lies
    std::uint32_t triangle;

    friend auto operator<=>(const Projection&, const Projection&) = default;
};

std::vector<Projection> projections_of(const Mesh& mesh, Vec3d backwards) {
    std::vector<Projection> projections(mesh.triangles().size());
    for (std::uint32_t id = 0; id < projections.size(); ++id) {
        const auto [p, q, r] = mesh.precise_corners(id);
        projections[id] = {std::min({dot(p, backwards), dot(q, backwards), dot(r, backwards)}), id};
    }
    return projections;
}

// The gap between two triangles along the line is `base` plus their depths.
struct Projections {
    std::vector<Projection> a, b;
    double base;

    Projections(const PairQuery& query, Vec3d line)
        : a(projections_of(query.mesh_a(), -line)),
          b(projections_of(query.mesh_b(), inverse_rotated(query.b_to_a(), line))),
          base(dot(query.b_to_a().translation, line)) {}
};

void measure(DistanceQuery& query, const Projection& a, const Projection& b) {
    ++query.cost.triangle_tests;
    query.test_exactly({a.triangle, b.triangle});
}

}  // namespace

bool are_distant(const PairQuery& query) {
    // The reach is the offset plus the larger mesh's radius. From here on, the margin is more than
    // a thousandth of that radius.
    const double offset = length(query.b_to_a().translation);
    return offset > 512 * (query.reach() - offset);
}

void measure_distant(DistanceQuery& query) {
    const Projections rough(query, normalize(query.b_to_a().translation));
    measure(query, std::ranges::min(rough.a), std::ranges::min(rough.b));
    if (query.done()) return;

    const bool found = query.direction() != Vec3d{};
    Projections projections = found ? Projections(query, query.direction()) : rough;
    const auto ruled_out = [&](const Projection& a, const Projection& b) {
        return query.done() || query.rules_out(projections.base + a.depth + b.depth);
    };
    const Projection first_a = std::ranges::min(projections.a),
                     first_b = std::ranges::min(projections.b);
    std::erase_if(projections.a, [&](const Projection& a) { return ruled_out(a, first_b); });
    std::erase_if(projections.b, [&](const Projection& b) { return ruled_out(first_a, b); });
    std::ranges::sort(projections.a);
    std::ranges::sort(projections.b);
    for (const Projection& a : projections.a) {
        for (const Projection& b : projections.b) {
            if (ruled_out(a, b)) break;
            measure(query, a, b);
        }
    }
}

}  // namespace pluck::accel
