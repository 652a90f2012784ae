#include "commands/queries/pair_details.hpp"

#include <limits>
#include <utility>

namespace pluck::cli {

std::vector<std::string_view> with_details(std::vector<std::string_view> columns,
                                           const MeshPairArgs& args) {
    if (args.details)
        columns.insert(columns.end(),
                       {"anx", "any", "anz", "bnx", "bny", "bnz", "part_a", "part_b"});
    return columns;
}

std::vector<std::string_view> with_contact_details(std::vector<std::string_view> columns,
                                                   const MeshPairArgs& args) {
    if (args.details) columns.insert(columns.end(), {"x", "y", "z"});
    return with_details(std::move(columns), args);
}

void print_details(RowText& text, const TreePair& trees, const Transform& pose, TrianglePair pair) {
    const bool has_a = pair.a != no_triangle, has_b = pair.b != no_triangle;
    text.point(has_a ? trees.a.mesh().normal(pair.a) : Vec3d{}, has_a);
    text.point(has_b ? pose.vector(trees.b.mesh().normal(pair.b)) : Vec3d{}, has_b);
    // Of a solid around the other mesh, no triangle says which part that is.
    text.name(!has_a && has_b ? trees.parts_a.only() : trees.parts_a.of(pair.a));
    text.name(!has_b && has_a ? trees.parts_b.only() : trees.parts_b.of(pair.b));
}

void print_contact_details(RowText& text, const TreePair& trees, const Transform& pose,
                           bool collides, TrianglePair pair) {
    DistanceResult contact;
    if (collides) {
        // The hint is measured first, and any distance ends the search.
        const DistanceRequest request{.stop_below = std::numeric_limits<double>::infinity(),
                                      .options = {.solid = pair == TrianglePair{}, .hint = pair}};
        contact = distance(trees.a, {}, trees.b, pose, request);
    }
    text.point(contact.point_a, collides);
    print_details(text, trees, pose, contact.triangles);
}

}  // namespace pluck::cli
