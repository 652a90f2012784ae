#include "proximity/mesh_workloads.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <pluck/error.hpp>

namespace pluck::bench {
namespace {

// Both libraries' trees over a scenario, and the comparisons that run on them.
class MeshContest {
public:
    MeshContest(const Peer& peer, const Inputs& inputs, Report& report)
        : peer_(peer),
          inputs_(inputs),
          report_(report),
          scenario_(inputs.scenario.value()),
          a_(scenario_.a, inputs.preset),
          b_(scenario_.b.triangles().data() == scenario_.a.triangles().data()
                 ? a_
                 : ProximityTree(scenario_.b, inputs.preset)),
          theirs_(peer.volumes.size()) {
        for (std::size_t i = 0; i < frames(); ++i) {
            (our_contacts(i, false).collides ? colliding_ : apart_).push_back(i);
        }
        report.figures.emplace_back("triangles", scenario_.a.triangles().size());
        report.figures.emplace_back("colliding_share", share_of(colliding_));
    }

    // The row for all poses is made up of the other two, each with the peer's best volume.
    void compare_distances() {
        Comparison all{"distance"};
        for (const auto* poses : {&apart_, &colliding_}) {
            if (poses->empty()) continue;
            const Comparison& part = report_.comparisons.emplace_back(compare_distances_at(*poses));
            const double weight = share_of(*poses) / static_cast<double>(part.items);
            all.pluck_seconds += part.pluck_seconds * weight;
            all.peer_seconds += part.peer_seconds * weight;
            all.items += part.items;
            all.disagreements += part.disagreements;
        }
        all.pluck_seconds *= static_cast<double>(all.items);
        all.peer_seconds *= static_cast<double>(all.items);
        report_.comparisons.push_back(all);
    }

    void compare_first_contacts() {
        report_.comparisons.push_back(compare(
            "first_contact", frames(), inputs_.seconds,
            [&](std::size_t i) { return our_contacts(i, false).collides; },
            contenders(false,
                       [](PeerMeshes& meshes, std::size_t i) { return meshes.collides(i); })));
    }

    void compare_all_pairs() {
        report_.comparisons.push_back(compare(
            "all_pairs", frames(), inputs_.seconds,
            [&](std::size_t i) { return our_contacts(i, true).pairs; },
            contenders(false,
                       [](PeerMeshes& meshes, std::size_t i) { return meshes.all_pairs(i); }),
            [](const auto& ours, auto theirs) {
                std::ranges::sort(theirs);
                return ours == theirs;
            }));
    }

    // Against the one tree of the peer's that serves both distance and collision well.
    void compare_builds() {
        const PeerVolume& volume = *std::ranges::find_if(
            peer_.volumes, [&](const PeerVolume& v) { return inputs_.tries(v.name); });
        const TimedJob ours = [&] {
            std::optional<ProximityTree> tree;
            return seconds_of([&] { tree.emplace(scenario_.a, inputs_.preset); });
        };
        const TimedJob theirs = [&] { return volume.time_build(scenario_.a); };
        const auto times = time_interleaved(std::array{ours, theirs},
                                            repeats_within(inputs_.seconds / 2, theirs()));
        report_.comparisons.push_back(
            {"build", 1, times[0].median, times[1].median, 0, volume.name});
        report_.figures.emplace_back("pluck_bytes", a_.stats().bytes);
        report_.figures.emplace_back(peer_.key + "_bytes",
                                     (2 * scenario_.a.triangles().size() - 1) * volume.node_bytes);
    }

private:
    std::size_t frames() const { return scenario_.frames.size(); }

    double share_of(const std::vector<std::size_t>& poses) const {
        return static_cast<double>(poses.size()) / static_cast<double>(frames());
    }

    CollisionResult our_contacts(std::size_t frame, bool all_pairs) const {
        return collide(a_, scenario_.frames[frame].a, b_, scenario_.frames[frame].b, {all_pairs});
    }

    Comparison compare_distances_at(const std::vector<std::size_t>& poses) {
        return compare(
            &poses == &apart_ ? "distance_apart" : "distance_colliding", poses.size(),
            inputs_.seconds,
            [&](std::size_t i) {
                const auto& [pose_a, pose_b] = scenario_.frames[poses[i]];
                return distance(a_, pose_a, b_, pose_b).distance;
            },
            contenders(
                true, [&](PeerMeshes& meshes, std::size_t i) { return meshes.distance(poses[i]); }),
            [](double ours, double theirs) { return std::abs(ours - theirs) <= 1e-12; });
    }

    template <class Ask, class Answer = std::invoke_result_t<Ask, PeerMeshes&, std::size_t>>
    std::vector<Contender<Answer>> contenders(bool for_distance, const Ask& ask) {
        std::vector<Contender<Answer>> list;
        for (std::size_t k = 0; k < theirs_.size(); ++k) {
            const PeerVolume& volume = peer_.volumes[k];
            if (!inputs_.tries(volume.name) || (for_distance && !volume.measures_distance))
                continue;
            if (!theirs_[k]) theirs_[k] = volume.meshes(scenario_);
            list.push_back({volume.name, [ask, &meshes = *theirs_[k]](std::size_t i) {
                                return ask(meshes, i);
                            }});
        }
        if (list.empty())
            throw InputError(peer_.name + " measures no distance with those volume types");
        return list;
    }

    const Peer& peer_;
    const Inputs& inputs_;
    Report& report_;
    const scenes::Scenario& scenario_;
    ProximityTree a_, b_;
    std::vector<std::unique_ptr<PeerMeshes>> theirs_;  // by volume, built on first use
    std::vector<std::size_t> apart_, colliding_;
};

}  // namespace

scenes::Scenario against_itself(const Mesh& mesh, int poses) {
    if (mesh.triangles().empty()) throw InputError("the mesh has no triangles");
    const Vec3d center(mesh.bounds().center());
    const double side = max_component(mesh.bounds().size()), scale = side > 0 ? 2 / side : 1;
    std::vector<Vec3d> positions(mesh.vertices().size());
    for (std::size_t i = 0; i < positions.size(); ++i) {
        positions[i] = (mesh.precise_vertex(i) - center) * scale;
    }
    const Mesh scaled =
        Mesh::from_positions(positions, {mesh.triangles().begin(), mesh.triangles().end()});
    scenes::Scenario scenario{scaled, scaled};
    scenes::SplitMix64 random(1);
    for (int i = 0; i < poses; ++i) {
        Transform pose = random_rotation(random);
        pose.translation = random_rotation(random).x;
        pose.translation *= random.between(0.8, 2.4);
        scenario.frames.push_back({{}, pose});
    }
    return scenario;
}

std::vector<Workload> mesh_workloads(const Peer& peer) {
    const auto contest = std::make_shared<std::optional<MeshContest>>();
    const auto workload = [&](const char* name, void (MeshContest::*run)()) -> Workload {
        return {name, true, [&peer, contest, run](const Inputs& inputs, Report& report) {
                    if (!*contest) contest->emplace(peer, inputs, report);
                    (contest->value().*run)();
                }};
    };
    return {workload("distance", &MeshContest::compare_distances),
            workload("first_contact", &MeshContest::compare_first_contacts),
            workload("all_pairs", &MeshContest::compare_all_pairs),
            workload("build", &MeshContest::compare_builds)};
}

}  // namespace pluck::bench
