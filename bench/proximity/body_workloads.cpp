#include "proximity/body_workloads.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

namespace pluck::bench {
namespace {

BodySet body_set_of(const BodyScene& scene, const Inputs& inputs) {
    std::vector<ProximityTree> trees;
    trees.reserve(scene.meshes.size());
    for (const Mesh& mesh : scene.meshes) trees.emplace_back(mesh, inputs.preset);
    std::vector<Body> bodies;
    bodies.reserve(scene.bodies.size());
    for (const auto& [mesh, pose] : scene.bodies) bodies.push_back({trees[mesh], pose});
    return BodySet(std::move(bodies));
}

void compare_arms(const Peer& peer, const Inputs& inputs, Report& report) {
    const BodyScene all = arm_in_cell(inputs.arm_folder, inputs.frames.value_or(10'000));
    const BodySet set = body_set_of(all, inputs);
    std::vector<std::uint32_t> links(all.moving);
    std::iota(links.begin(), links.end(), 0);
    const BodyOptions options{all.ignored};

    const auto compare_on = [&](const char* name, const BodyScene& scene) {
        if (scene.frames() == 0) return;
        std::vector<Contender<bool>> theirs;
        for (const PeerVolume& volume : peer.volumes) {
            if (!inputs.tries(volume.name)) continue;
            for (auto& contender : volume.any_collision(scene)) {
                theirs.push_back(std::move(contender));
                if (!volume.collides_in_place) break;  // no manager would make up for that
            }
        }
        report.comparisons.push_back(compare(
            name, scene.frames(), inputs.seconds,
            [&](std::size_t begin, std::size_t end) {
                return any_collision_each(set, {links, scene.poses_in(begin, end)}, options);
            },
            theirs,
            [](std::optional<BodyPair> ours, bool found) { return ours.has_value() == found; }));
    };

    BodyScene free = all, colliding = all;
    free.poses = colliding.poses = {};
    const auto found = any_collision_each(set, {links, all.poses}, options);
    for (std::size_t i = 0; i < found.size(); ++i) {
        for (const Transform& pose : all.poses_in(i, i + 1))
            (found[i] ? colliding : free).poses.push_back(pose);
    }
    compare_on("arm_free", free);
    compare_on("arm_colliding", colliding);
    compare_on("arm", all);
    report.figures.emplace_back("arm_colliding_share", static_cast<double>(colliding.frames()) /
                                                           static_cast<double>(all.frames()));
}

void compare_crowds(const Peer& peer, const Inputs& inputs, Report& report) {
    // Every frame holds a pose for each body, so --frames only ever lowers their number.
    const BodyScene scene =
        drifting_crowd(inputs.crowd_size, std::min(inputs.frames.value_or(16), 16));
    BodySet set = body_set_of(scene, inputs);
    std::vector<Contender<std::vector<BodyPair>>> theirs;
    for (const PeerVolume& volume : peer.volumes) {
        // The others would take many seconds over one frame.
        if (inputs.volumes.empty() ? !volume.collides_in_place : !inputs.tries(volume.name))
            continue;
        for (auto& contender : volume.colliding_pairs(scene))
            theirs.push_back(std::move(contender));
    }
    report.figures.emplace_back("crowd_pairs", colliding_pairs(set).size());
    report.comparisons.push_back(compare(
        "crowd", scene.frames(), inputs.seconds,
        [&](std::size_t frame) {
            set.set_poses(scene.poses_in(frame, frame + 1));
            return colliding_pairs(set);
        },
        theirs,
        [](const auto& ours, auto found) {
            std::ranges::sort(found);
            return ours == found;
        }));
}

}  // namespace

std::vector<Workload> body_workloads(const Peer& peer) {
    return {{"arm", false, std::bind_front(compare_arms, std::cref(peer))},
            {"crowd", false, std::bind_front(compare_crowds, std::cref(peer))}};
}

}  // namespace pluck::bench
