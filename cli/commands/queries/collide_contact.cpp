#include "commands/queries/collide_contact.hpp"

#include <optional>

#include <pluck/accel/closest_point.hpp>
#include <pluck/accel/penetration.hpp>

#include "commands/queries/pair_details.hpp"
#include "commands/queries/query_inputs.hpp"
#include "commands/queries/result_rows.hpp"

namespace pluck::cli {
namespace {

// Those that the move brings together.
TrianglePair meeting_triangles(const PenetrationResult& result, const TreePair& trees,
                               const Transform& pose) {
    if (!result.collides) return {};
    return {closest_point(trees.a, result.point_a).triangle,
            closest_point(trees.b, inverse(pose).point(result.point_b)).triangle};
}

}  // namespace

void print_penetrations(MeshPairArgs args, const TreePair& trees) {
    constexpr std::string_view consequence = "--contact clears its surface, and nothing more";
    warn_if_no_inside(trees.a, args.a, consequence);
    if (args.b != args.a) warn_if_no_inside(trees.b, args.b, consequence);

    ResultRows rows(with_details({"collides", "depth", "nx", "ny", "nz", "x", "y", "z"}, args),
                    args.json);
    std::optional<Transform> shown;
    bool shown_collides = false;
    for_each_pose_batch(args, trees, [&](std::span<const Transform> poses, std::uint64_t) {
        const auto results = penetration_each(trees.a, {}, trees.b, poses);
        rows.add_each(poses.size(), [&](RowText& text, std::size_t i) {
            const PenetrationResult& result = results[i];
            text.flag(result.collides).number(result.depth);
            // Adding zero keeps "-0" out of the normal.
            text.point(result.normal + Vec3d{}, result.collides)
                .point(result.point, result.collides);
            if (!args.details) return;
            print_details(text, trees, poses[i], meeting_triangles(result, trees, poses[i]));
        });
        rows.flush();
        for (std::size_t i = 0; i < poses.size() && !shown_collides; ++i) {
            shown_collides = results[i].collides;
            if (!shown || shown_collides) shown = poses[i];
        }
    });
    rows.finish();
    if (args.picture.file.empty()) return;
    args.options.solid = true;
    QueryPicture content = content_at(args, trees, shown);
    content.draw_segment = false;
    write_picture(args.picture, content);
}

}  // namespace pluck::cli
