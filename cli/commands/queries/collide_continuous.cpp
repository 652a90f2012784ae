#include "commands/queries/collide_continuous.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include <pluck/accel/motion.hpp>

#include "commands/queries/pair_details.hpp"
#include "commands/queries/result_rows.hpp"
#include "framework/console.hpp"

namespace pluck::cli {
namespace {

// The trace of a rotation exceeds -1 by the square of what its angle lacks of half a turn.
bool is_half_turn(const Transform& from, const Transform& to) {
    return dot(from.x, to.x) + dot(from.y, to.y) + dot(from.z, to.z) < -1 + 1e-12;
}

void print_step(RowText& text, const MotionResult& result, const Transform& from,
                const Transform& to, const MeshPairArgs& args, const TreePair& trees) {
    text.flag(result.collides).number(result.time);
    if (args.counters) text.cost(result.cost);
    if (!args.details) return;
    text.point(result.point, result.collides).point(result.normal, result.normal != Vec3d{});
    // Of one solid inside the other, only `distance` tells which is the inner.
    const bool nested = result.collides && result.triangles == TrianglePair{};
    const TrianglePair pair =
        nested ? distance(trees.a, {}, trees.b, from, {.options = {.solid = true}}).triangles
               : result.triangles;
    print_details(text, trees, pose_between(from, to, result.time), pair);
}

std::vector<std::string_view> step_columns(const MeshPairArgs& args) {
    std::vector<std::string_view> columns = with_counters({"collides", "time"}, args);
    if (args.details) columns.insert(columns.end(), {"x", "y", "z", "nx", "ny", "nz"});
    return with_details(std::move(columns), args);
}

}  // namespace

void print_continuous_collisions(const MeshPairArgs& args, const TreePair& trees,
                                 double tolerance) {
    ResultRows rows(step_columns(args), args.json);
    std::vector<Transform> path;
    std::uint64_t steps = 0;
    bool warned = false;
    // For the picture: the first contact, or else the first pose.
    std::optional<Transform> shown;
    MotionResult shown_contact;
    for_each_pose_batch(args, trees, [&](std::span<const Transform> batch, std::uint64_t) {
        path.insert(path.end(), batch.begin(), batch.end());
        const auto results =
            collide_along(trees.a, {}, trees.b, path, {tolerance, args.options.solid});
        rows.add_each(results.size(), [&](RowText& text, std::size_t i) {
            print_step(text, results[i], path[i], path[i + 1], args, trees);
        });
        rows.flush();
        if (!shown) shown = path.front();
        for (std::size_t i = 0; i < results.size(); ++i, ++steps) {
            if (results[i].collides && !shown_contact.collides) {
                shown_contact = results[i];
                shown = pose_between(path[i], path[i + 1], results[i].time);
            }
            if (warned || !is_half_turn(path[i], path[i + 1])) continue;
            warned = true;
            warn(
                fmt::format("step {} (from 0) is half a turn, which could go either way; it is "
                            "taken counter-clockwise. A pose in between settles it",
                            steps));
        }
        path.erase(path.begin(), path.end() - 1);
    });
    rows.finish();
    if (steps == 0) warn("nothing was tested, as a step takes two poses");
    if (args.picture.file.empty()) return;
    QueryPicture content = content_at(args, trees, shown);
    content.draw_segment = false;
    if (content.pairs.empty() && shown_contact.triangles != TrianglePair{})
        content.pairs = {shown_contact.triangles};
    write_picture(args.picture, content);
}

}  // namespace pluck::cli
