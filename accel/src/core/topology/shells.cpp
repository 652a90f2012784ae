#include "core/topology/shells.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

#include "core/topology/disjoint_sets.hpp"
#include "core/topology/patches.hpp"

namespace pluck::accel {
namespace {

// Gives each patch a shell, and a side: 1 or -1 for the way it faces there, or 0 if it is left out.
class ShellAssembly {
public:
    ShellAssembly(const FaceGraph& graph, const Patches& patches)
        : sides(patches.list.size()),
          shell_of(patches.list.size(), no_index),
          graph_(graph),
          patches_(patches),
          imbalance_(graph.is_open.size()),
          placed_(patches.list.size()) {
        for (std::size_t i = 0; i < placed_.size(); ++i) placed_[i] = patches.list[i].is_copy;
        keep_sound_groups();
        rank_patches();
        for (const std::uint32_t patch : by_rank_) {
            if (!placed_[patch]) grow_from(patch);
        }
    }

    std::vector<int> sides;
    std::vector<std::uint32_t> shell_of;
    std::vector<Shell> shells;

private:
    const FacePatch& patch(std::uint32_t index) const { return patches_.list[index]; }

    // Solids that touch along faces or edges, and are wound well, are taken at the file's word.
    void keep_sound_groups() {
        const auto count = static_cast<std::uint32_t>(placed_.size());
        DisjointSets groups(count);
        std::vector<std::uint32_t> last_at(imbalance_.size(), no_index);
        std::vector<int> sums(imbalance_.size());
        for (std::uint32_t i = 0; i < count; ++i) {
            if (placed_[i]) continue;
            for (const auto [edge, direction] : patch(i).rim) {
                if (last_at[edge] != no_index) groups.join(i, last_at[edge]);
                last_at[edge] = i;
                sums[edge] += direction * patch(i).net.value_or(0);
            }
        }
        std::vector<bool> faulty(count), has_front(count);
        for (std::uint32_t i = 0; i < count; ++i) {
            if (placed_[i]) continue;
            const int net = std::abs(patch(i).net.value_or(2));
            const bool cancels =
                std::ranges::all_of(patch(i).rim, [&](RimEdge e) { return sums[e.edge] == 0; });
            if (net > 1 || !cancels || patch(i).one_sided) faulty[groups.find(i)] = true;
            if (net == 1) has_front[groups.find(i)] = true;
        }
        std::vector<std::uint32_t> shell_of_group(count, no_index);
        for (std::uint32_t i = 0; i < count; ++i) {
            const std::uint32_t group = groups.find(i);
            if (placed_[i] || faulty[group] || !has_front[group]) continue;
            if (shell_of_group[group] == no_index) {
                shell_of_group[group] = static_cast<std::uint32_t>(shells.size());
                shells.push_back({.given = 1});
            }
            placed_[i] = true;
            sides[i] = patch(i).net.value_or(0);
            if (sides[i] != 0) shell_of[i] = shell_of_group[group];
        }
    }

    // The wall between two solids comes twice, or is smaller than what lies around it: it is last.
    void rank_patches() {
        by_rank_.resize(placed_.size());
        std::iota(by_rank_.begin(), by_rank_.end(), 0u);
        std::ranges::sort(by_rank_, {}, [&](std::uint32_t i) {
            return std::tuple(patch(i).repeated, -patch(i).area, i);
        });
        ranks_.resize(placed_.size());
        for (std::uint32_t rank = 0; rank < ranks_.size(); ++rank) ranks_[by_rank_[rank]] = rank;
    }

    // Adds patches, best rank first, for as long as one meets a rim that is left.
    void grow_from(std::uint32_t seed) {
        std::vector<std::uint32_t> members;
        for (add(seed, 1, members); !candidates_.empty();) {
            const std::uint32_t next = by_rank_[candidates_.top()];
            candidates_.pop();
            if (placed_[next]) continue;
            std::int64_t along = 0;
            bool meets_rim = false;
            for (const auto [edge, direction] : patch(next).rim) {
                along += imbalance_[edge] * direction;
                meets_rim |= imbalance_[edge] != 0;
            }
            if (meets_rim) add(next, along > 0 ? -1 : 1, members);
        }
        finish(members);
    }

    void add(std::uint32_t index, int side, std::vector<std::uint32_t>& members) {
        placed_[index] = true;
        sides[index] = side;
        members.push_back(index);
        for (const auto [edge, direction] : patch(index).rim) {
            imbalance_[edge] += side * direction;
            if (imbalance_[edge] == 0 || graph_.is_open[edge]) continue;
            for (const auto& junction :
                 std::ranges::equal_range(graph_.junctions, edge, {}, &FaceGraph::Junction::edge)) {
                const std::uint32_t other = patches_.patch_of[junction.half_edge / 3];
                if (!placed_[other]) candidates_.push(ranks_[other]);
            }
        }
    }

    void finish(const std::vector<std::uint32_t>& members) {
        const auto given = [&](std::uint32_t i) {
            return patch(i).one_sided ? 0 : std::clamp(sides[i] * patch(i).net.value_or(0), -1, 1);
        };
        Shell shell{.given = given(members[0])};
        bool is_wall = true;
        for (const std::uint32_t i : members) {
            for (const RimEdge rim : patch(i).rim) {
                shell.sealed &= std::exchange(imbalance_[rim.edge], 0) == 0;
                is_wall &= !graph_.is_open[rim.edge];
            }
            shell.sealed &= !patch(i).one_sided;
            is_wall &= !patch(i).one_sided && (patch(i).repeated || patch(i).is_flat());
            if (given(i) != shell.given) shell.given = 0;
        }
        for (const std::uint32_t i : members) {
            if (is_wall && !shell.sealed) {
                sides[i] = 0;
            } else {
                shell_of[i] = static_cast<std::uint32_t>(shells.size());
            }
        }
        if (sides[members[0]] != 0) shells.push_back(shell);
    }

    const FaceGraph& graph_;
    const Patches& patches_;
    std::vector<int> imbalance_;  // at each edge, of the shell that is growing
    std::vector<bool> placed_;
    std::vector<std::uint32_t> ranks_, by_rank_;
    std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> candidates_;
};

void measure_volumes(const Mesh& mesh, Shells& shells) {
    // A corner of its own keeps the digits of a small shell's volume.
    std::vector<std::uint32_t> apexes(shells.list.size(), no_index);
    const Vec3d middle(mesh.bounds().center());
    for (std::uint32_t id = 0; id < shells.shell_of.size(); ++id) {
        const std::uint32_t index = shells.shell_of[id];
        if (index == no_index) continue;
        if (apexes[index] == no_index) apexes[index] = mesh.triangles()[id][0];
        Shell& shell = shells.list[index];
        const Vec3d apex = shell.sealed ? mesh.precise_vertex(apexes[index]) : middle;
        const auto [a, b, c] = mesh.precise_corners(id);
        shell.volume += shells.facing[id] * dot(a - apex, cross(b - a, c - a));
    }
    for (Shell& shell : shells.list) shell.volume /= 6;
}

}  // namespace

bool Shell::holds_space() const {
    return std::abs(volume) > 0x1p-26 * area * std::sqrt(area);
}

Shells::Shells(const Mesh& mesh, const FaceGraph& graph) {
    Patches patches(mesh, graph);
    ShellAssembly assembly(graph, patches);
    list = std::move(assembly.shells);
    std::vector<double> agreements(list.size());
    for (std::size_t i = 0; i < patches.list.size(); ++i) {
        if (assembly.shell_of[i] == no_index) continue;
        list[assembly.shell_of[i]].area += patches.list[i].area;
        agreements[assembly.shell_of[i]] += assembly.sides[i] * patches.list[i].agreement;
    }
    shell_of = std::move(patches.patch_of);
    facing = std::move(patches.facing);
    for (std::size_t id = 0; id < shell_of.size(); ++id) {
        if (shell_of[id] == no_index) continue;
        facing[id] = static_cast<std::int8_t>(facing[id] * assembly.sides[shell_of[id]]);
        shell_of[id] = assembly.shell_of[shell_of[id]];
    }
    measure_volumes(mesh, *this);

    std::vector<bool> flipped(list.size());
    for (std::size_t i = 0; i < list.size(); ++i) {
        Shell& shell = list[i];
        const bool has_majority = std::abs(agreements[i]) > shell.area / 2;
        const bool by_majority = !shell.sealed && has_majority;
        shell.mostly_given = !has_majority ? shell.given : agreements[i] < 0 ? -1 : 1;
        flipped[i] = (by_majority ? agreements[i] : shell.volume) < 0;
        if (!flipped[i]) continue;
        shell.given = -shell.given;
        shell.mostly_given = -shell.mostly_given;
        shell.volume = -shell.volume;
    }
    for (std::size_t id = 0; id < shell_of.size(); ++id) {
        if (shell_of[id] != no_index && flipped[shell_of[id]]) {
            facing[id] = static_cast<std::int8_t>(-facing[id]);
        }
    }
}

}  // namespace pluck::accel
