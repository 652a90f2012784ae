// pluck collide: whether two meshes touch, or one touches itself.
#include <pluck/error.hpp>

#include "commands/commands.hpp"
#include "commands/queries/mesh_pair.hpp"
#include "commands/queries/result_rows.hpp"

namespace pluck::cli {
namespace {

struct CollideArgs {
    MeshPairArgs pair;
    bool pairs = false, self = false;
};

void check_collide_args(const CollideArgs& args) {
    const MeshPairArgs& pair = args.pair;
    if (!args.self && pair.b.empty()) {
        throw InputError("give a second mesh, or --self to test the first against itself");
    }
    if (args.self && (!pair.b.empty() || pair.pose || !pair.poses.empty() || pair.options.solid ||
                      pair.counters)) {
        throw InputError("--self takes one mesh, and no pose, --solid or --counters");
    }
    if (args.pairs && pair.counters) throw InputError("choose either --pairs or --counters");
}

std::vector<std::string_view> collide_columns(const CollideArgs& args) {
    if (!args.pairs) return with_counters({"collides"}, args.pair);
    if (args.pair.poses.empty()) return {"triangle_a", "triangle_b"};
    return {"pose", "triangle_a", "triangle_b"};
}

void print_collision(RowText& rows, const CollisionResult& result, std::uint64_t pose,
                     const CollideArgs& args) {
    if (!args.pairs) {
        rows.flag(result.collides);
        if (args.pair.counters) rows.cost(result.cost);
        return;
    }
    const auto print_pair = [&](TrianglePair pair) {
        if (!args.pair.poses.empty()) rows.count(pose);
        rows.triangle(pair.a).triangle(pair.b);
    };
    for (const TrianglePair pair : result.pairs) print_pair(pair);
    // One solid inside the other must not read as no collision.
    if (result.collides && result.pairs.empty()) print_pair({});
}

void collide_with_self(const CollideArgs& args, const ProximityTree& tree, ResultRows& rows) {
    const std::vector<TrianglePair> pairs = self_intersections(tree);
    print_collision(rows, {!pairs.empty(), pairs}, 0, args);
    rows.finish();
    if (args.pair.picture.file.empty()) return;
    write_picture(args.pair.picture, {.a = tree.mesh(), .pairs = pairs});
}

void collide_at_poses(const CollideArgs& args, const TreePair& trees, ResultRows& rows) {
    std::optional<Transform> shown;
    bool shown_collides = false;
    for_each_pose_batch(args.pair, [&](std::span<const Transform> poses, std::uint64_t first) {
        const auto results =
            collide_each(trees.a, {}, trees.b, poses, {args.pairs, args.pair.options});
        rows.add_each(poses.size(), [&](RowText& text, std::size_t i) {
            print_collision(text, results[i], first + i, args);
        });
        for (std::size_t i = 0; i < poses.size(); ++i) {
            if (!shown || (results[i].collides && !shown_collides)) shown = poses[i];
            shown_collides |= results[i].collides;
        }
        rows.flush();
    });
    rows.finish();
    if (args.pair.picture.file.empty()) return;
    QueryPicture content = content_at(args.pair, trees, shown);
    content.draw_segment = false;
    write_picture(args.pair.picture, content);
}

ExitStatus run_collide(const CollideArgs& args) {
    check_collide_args(args);
    const TreePair trees = load_trees(args.pair);
    ResultRows rows(collide_columns(args), args.pair.json);
    args.self ? collide_with_self(args, trees.a, rows) : collide_at_poses(args, trees, rows);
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
    command.flag("--self", args.self,
                 "Find where A meets itself, other than in the edges and corners of neighbours");
    add_output_and_tree_options(command, args.pair);

    command.example("pluck collide cell.stl tool.stl --poses path.csv --solid",
                    "Check each pose of a path");
    command.example("pluck collide scan.ply --self --pairs --picture faults.png",
                    "List and show the self-intersections of a mesh");
    command.run = [&args] { return run_collide(args); };
    return command;
}

}  // namespace pluck::cli
