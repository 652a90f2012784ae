// pluck collide: whether two meshes touch, or one touches itself.
#include <algorithm>
#include <array>
#include <utility>

#include <pluck/error.hpp>

#include "commands/commands.hpp"
#include "commands/queries/collide_contact.hpp"
#include "commands/queries/collide_continuous.hpp"
#include "commands/queries/mesh_pair.hpp"
#include "commands/queries/pair_details.hpp"
#include "commands/queries/result_rows.hpp"

namespace pluck::cli {
namespace {

struct CollideArgs {
    MeshPairArgs pair;
    std::optional<double> tolerance;
    bool pairs = false, self = false, continuous = false, contact = false;
};

void check_collide_args(const CollideArgs& args) {
    const MeshPairArgs& pair = args.pair;
    if (args.continuous && args.contact)
        throw InputError("choose either --continuous or --contact");
    if ((args.continuous || args.contact) && (args.pairs || args.self)) {
        throw InputError("--continuous and --contact take no --pairs or --self");
    }
    if (args.continuous && pair.poses.empty()) {
        throw InputError("--continuous needs --poses, a table of two poses or more");
    }
    if (args.contact && (args.tolerance > 0.0 || pair.counters)) {
        throw InputError("--contact takes no --tolerance or --counters");
    }
    if (!args.self && pair.b.empty()) {
        throw InputError("give a second mesh, or --self to test the first against itself");
    }
    if (args.self && (!pair.b.empty() || pair.pose || !pair.poses.empty() || pair.options.solid ||
                      pair.counters)) {
        throw InputError("--self takes one mesh, and no pose, --solid or --counters");
    }
    if (args.self && pair.details && !args.pairs)
        throw InputError("with --self, --details is for --pairs");
    if (args.pairs && pair.counters) throw InputError("choose either --pairs or --counters");
}

std::vector<std::string_view> collide_columns(const CollideArgs& args) {
    if (!args.pairs) return with_counters({"collides"}, args.pair);
    if (args.pair.poses.empty()) return {"triangle_a", "triangle_b"};
    return {"pose", "triangle_a", "triangle_b"};
}

/// One of B's poses, and its row in their table.
struct PoseRow {
    const TreePair& trees;
    Transform transform;
    std::uint64_t index = 0;
};

void print_pairs(RowText& text, std::span<const TrianglePair> pairs, const PoseRow& pose,
                 const CollideArgs& args) {
    for (const TrianglePair pair : pairs) {
        if (!args.pair.poses.empty()) text.count(pose.index);
        text.triangle(pair.a).triangle(pair.b);
        if (args.pair.details) print_contact_details(text, pose.trees, pose.transform, true, pair);
    }
}

void print_collision(RowText& text, const CollisionResult& result, const PoseRow& pose,
                     const CollideArgs& args) {
    if (!args.pairs) {
        text.flag(result.collides);
        if (args.pair.counters) text.cost(result.cost);
        if (!args.pair.details) return;
        print_contact_details(text, pose.trees, pose.transform, result.collides,
                              result.pairs.empty() ? TrianglePair{} : result.pairs[0]);
    } else if (result.collides && result.pairs.empty()) {
        // One solid inside the other must not read as no collision.
        print_pairs(text, std::array{TrianglePair{}}, pose, args);
    } else {
        print_pairs(text, result.pairs, pose, args);
    }
}

void collide_with_self(const CollideArgs& args, const TreePair& trees, ResultRows& rows) {
    const ProximityTree& tree = trees.a;
    const SelfCollisionOptions options{args.tolerance};
    const bool draws = !args.pair.picture.file.empty();
    std::vector<TrianglePair> drawn;
    if (!args.pairs) rows.flag(touches_itself(tree, options));
    if (args.pairs || draws) {
        visit_self_contacts(tree, options, [&](std::span<const TrianglePair> pairs) {
            if (args.pairs) print_pairs(rows, pairs, {trees, {}}, args);
            if (draws) drawn.insert(drawn.end(), pairs.begin(), pairs.end());
            rows.flush();
        });
    }
    rows.finish();
    if (draws) write_picture(args.pair.picture, {.a = tree.mesh(), .pairs = drawn});
}

/// Poses run in parallel with a limit on their pairs. One that reaches it is streamed by itself.
/// Returns the index of the first that collides, or the number of poses.
std::size_t print_collisions(const CollideArgs& args, const TreePair& trees,
                             std::span<const Transform> poses, std::uint64_t first,
                             ResultRows& rows) {
    const CollisionRequest request{args.pairs, args.pair.options, args.tolerance.value_or(0),
                                   1 << 14};
    const auto results = collide_each(trees.a, {}, trees.b, poses, request);
    for (std::size_t begin = 0; begin < poses.size();) {
        std::size_t end = begin;
        while (end < poses.size() && results[end].pairs.size() < request.max_pairs) ++end;
        rows.add_each(end - begin, [&](RowText& text, std::size_t i) {
            print_collision(text, results[begin + i], {trees, poses[begin + i], first + begin + i},
                            args);
        });
        rows.flush();
        if (end == poses.size()) break;
        visit_contacts(trees.a, {}, trees.b, poses[end], request,
                       [&](std::span<const TrianglePair> pairs) {
                           print_pairs(rows, pairs, {trees, poses[end], first + end}, args);
                           rows.flush();
                       });
        begin = end + 1;
    }
    return std::ranges::find(results, true, &CollisionResult::collides) - results.begin();
}

void collide_at_poses(const CollideArgs& args, const TreePair& trees, ResultRows& rows) {
    std::optional<Transform> shown;
    bool shown_collides = false;
    for_each_pose_batch(
        args.pair, trees, [&](std::span<const Transform> batch, std::uint64_t first) {
            const std::size_t step = args.pairs ? 128 : batch.size();
            for (std::size_t i = 0; i < batch.size(); i += step) {
                const std::span poses = batch.subspan(i, std::min(step, batch.size() - i));
                const std::size_t colliding = print_collisions(args, trees, poses, first + i, rows);
                if (!shown) shown = poses[0];
                if (colliding < poses.size() && !std::exchange(shown_collides, true))
                    shown = poses[colliding];
            }
        });
    rows.finish();
    if (args.pair.picture.file.empty()) return;
    QueryPicture content = content_at(args.pair, trees, shown);
    content.draw_segment = false;
    if (args.tolerance > 0.0) {
        content.pairs =
            collide(trees.a, {}, trees.b, *shown, {.all_pairs = true, .tolerance = *args.tolerance})
                .pairs;
    }
    write_picture(args.pair.picture, content);
}

ExitStatus run_collide(const CollideArgs& args) {
    check_collide_args(args);
    const TreePair trees = load_trees(args.pair);
    if (args.continuous) {
        print_continuous_collisions(args.pair, trees, args.tolerance.value_or(0));
    } else if (args.contact) {
        print_penetrations(args.pair, trees);
    } else {
        ResultRows rows(with_contact_details(collide_columns(args), args.pair), args.pair.json);
        args.self ? collide_with_self(args, trees, rows) : collide_at_poses(args, trees, rows);
    }
    return ExitStatus::success;
}

}  // namespace

Command collide_command() {
    Command command("collide", "Tell whether two meshes touch, or one touches itself");
    command.description =
        "Prints 'collides', 0 or 1, for each pose; the exit status is 0 either way. Touching "
        "counts as colliding, and is decided exactly.";
    auto& args = command.state<CollideArgs>();
    command.argument("A", args.pair.a, "The mesh that stays in place");
    command.argument("B", args.pair.b, "The mesh that is posed; none with --self").required(false);
    add_pose_options(command, args.pair);
    command.group("Answers");
    command.flag("--pairs", args.pairs,
                 "List all pairs that touch, as triangle_a,triangle_b; with --poses, after the "
                 "pose. All count from 0");
    command.flag("--continuous", args.continuous,
                 "Print collides,time for each step from one of --poses to the next, with time "
                 "from 0 to 1. B's zero goes straight, and B turns steadily the shorter way");
    command.flag("--contact", args.contact,
                 "Print collides,depth,nx,ny,nz,x,y,z: moving the solid B by depth along n frees "
                 "it. The move is the least for convex meshes, and else locally least");
    command.flag("--self", args.self,
                 "Find where A meets itself, other than in the edges and corners of neighbours");
    command
        .option("--tolerance", "D", args.tolerance,
                "Meshes within D of each other touch (default 0). With --self, corners within D "
                "are shared too; by default, those that differ by rounding noise are")
        .range(0, 1e30);
    add_output_and_tree_options(command, args.pair);

    command.example("pluck collide cell.stl tool.stl --poses path.csv --solid",
                    "Check each pose of a path");
    command.example("pluck collide cell.stl tool.stl --poses path.csv --continuous",
                    "Check the motion between them too");
    command.example("pluck collide scan.ply --self --pairs --picture faults.png",
                    "List and show the self-intersections of a mesh");
    command.run = [&args] { return run_collide(args); };
    return command;
}

}  // namespace pluck::cli
