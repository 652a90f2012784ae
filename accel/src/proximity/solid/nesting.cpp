#include "proximity/solid/nesting.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "proximity/solid/piercing.hpp"
#include "proximity/wide/layout/winding.hpp"

namespace pluck::accel {
namespace {

// A triangle drawn in a little and moved just inside its shell, so that it is clear of any surface
// that the shell only touches. Nothing for a sliver, whose normal says little.
std::optional<Corners> inset_triangle(Corners t, int facing) {
    if (facing < 0) std::swap(t[1], t[2]);
    const Vec3d normal = cross(t[1] - t[0], t[2] - t[0]), middle = (t[0] + t[1] + t[2]) / 3.0;
    const double longest =
        std::max({length(t[1] - t[0]), length(t[2] - t[1]), length(t[0] - t[2])});
    if (!(length(normal) > 0x1p-20 * longest * longest)) return std::nullopt;
    for (Vec3d& corner : t) corner += (middle - corner) * 0x1p-6 - normal * (0x1p-18 / longest);
    return t;
}

/// How often something winds around a shell: as it is turned now, and as most of it was given.
struct Enclosure {
    int turns = 0, given_turns = 0;
};

/// By the index of a sealed shell. Open shells may be pieces of one surface, so they all go under
/// `no_index`.
using Enclosures = std::map<std::uint32_t, Enclosure>;

Enclosure total_of(const Enclosures& enclosures) {
    Enclosure total;
    for (const auto& [index, one] : enclosures) {
        total.turns += one.turns;
        total.given_turns += one.given_turns;
    }
    return total;
}

bool faces_like(const Shell& shell, Enclosure around) {
    return shell.mostly_given != 0 &&
           around.given_turns == shell.mostly_given * std::abs(around.turns);
}

class Nesting {
public:
    /// Open shells count `open_sign` times.
    Nesting(const Mesh& mesh, const Shells& shells, const PreciseLeaves& leaves, int open_sign)
        : mesh_(mesh), shells_(shells), leaves_(leaves), members_(shells.list.size()) {
        for (std::uint32_t id = 0; id < shells.facing.size(); ++id) {
            if (shells.facing[id] != 0) members_[shells.shell_of[id]].push_back(id);
        }
        if (std::ranges::all_of(shells.list, &Shell::sealed)) return;
        std::vector<std::int8_t> turned, given;
        for (const Shell& shell : shells.list) {
            turned.push_back(static_cast<std::int8_t>(shell.sealed ? 0 : open_sign));
            given.push_back(static_cast<std::int8_t>(shell.sealed ? 0 : shell.mostly_given));
        }
        open_.emplace(leaves, mesh, triangle_weights(shells, turned));
        open_as_given_.emplace(leaves, mesh, triangle_weights(shells, given));
    }

    /// Of a sealed shell.
    int sign_of(std::uint32_t index) const {
        const Shell& shell = shells_.list[index];
        std::optional<Enclosures> around;
        for (const std::uint32_t id : members_[index]) {
            const auto inset = inset_triangle(mesh_.precise_corners(id), shells_.facing[id]);
            if (!inset) continue;
            if (!around) around = enclosures_of((*inset)[0], index);
            if (around->empty()) break;
            // Whatever an edge passes through does not hold all of the shell.
            for (int i = 0; i < 3; ++i) {
                for_each_pierced(leaves_, (*inset)[i], (*inset)[(i + 1) % 3],
                                 [&](std::uint32_t other, int) {
                                     if (shells_.facing[other] != 0) around->erase(key_of(other));
                                 });
            }
        }
        const Enclosure total = around ? total_of(*around) : Enclosure{};
        if (total.turns == 0) return 1;
        const bool is_cavity = total.turns % 2 != 0 && !faces_like(shell, total);
        return is_cavity == (total.turns > 0) ? -1 : 1;
    }

private:
    std::uint32_t key_of(std::uint32_t triangle) const {
        const std::uint32_t index = shells_.shell_of[triangle];
        return shells_.list[index].sealed ? index : no_index;
    }

    Enclosures enclosures_of(Vec3d point, std::uint32_t own) const {
        Enclosures found;
        // The way out lies in no plane that models favour.
        const Vec3d outside = point + Vec3d{0.5377, 0.6131, 0.7193} * (2 * leaves_.tree().reach);
        for_each_pierced(leaves_, point, outside, [&](std::uint32_t id, int side) {
            if (shells_.facing[id] == 0 || key_of(id) == no_index || key_of(id) == own) return;
            Enclosure& enclosure = found[key_of(id)];
            enclosure.turns += side * shells_.facing[id];
            enclosure.given_turns = enclosure.turns * shells_.list[key_of(id)].mostly_given;
        });
        if (open_ && open_as_given_) {
            found[no_index] = {static_cast<int>(std::lround(open_->turns(point))),
                               static_cast<int>(std::lround(open_as_given_->turns(point)))};
        }
        std::erase_if(found, [](const auto& entry) { return entry.second.turns == 0; });
        return found;
    }

    const Mesh& mesh_;
    const Shells& shells_;
    const PreciseLeaves& leaves_;
    std::vector<std::vector<std::uint32_t>> members_;  // the triangles of each shell
    std::optional<WindingNumbers> open_, open_as_given_;
};

}  // namespace

bool may_have_cavities(const Shells& shells) {
    const auto all = [&](const auto& holds) { return std::ranges::all_of(shells.list, holds); };
    return shells.list.size() > 1 && !all([](const Shell& s) { return !s.sealed; }) &&
           !all([](const Shell& s) { return s.sealed && s.mostly_given == 1; }) &&
           !all([](const Shell& s) { return s.sealed && s.mostly_given == -1; });
}

std::vector<std::int8_t> triangle_weights(const Shells& shells,
                                          const std::vector<std::int8_t>& factors) {
    std::vector<std::int8_t> weights = shells.facing;
    for (std::size_t id = 0; id < weights.size(); ++id) {
        if (weights[id] != 0)
            weights[id] = static_cast<std::int8_t>(weights[id] * factors[shells.shell_of[id]]);
    }
    return weights;
}

std::vector<std::int8_t> shell_signs(const Mesh& mesh, const Shells& shells,
                                     const PreciseLeaves& leaves) {
    const auto count = static_cast<std::uint32_t>(shells.list.size());
    // Open shells may be pieces of one surface, so they are only ever turned all together.
    double given_volume = 0;
    for (const Shell& shell : shells.list) {
        given_volume += shell.sealed ? shell.mostly_given * shell.volume : shell.volume;
    }
    const int open_sign = given_volume < 0 ? -1 : 1;
    const Nesting nesting(mesh, shells, leaves, open_sign);
    std::vector<std::int8_t> signs(count, 1);
    tbb::parallel_for(std::uint32_t{0}, count, [&](std::uint32_t i) {
        const Shell& shell = shells.list[i];
        if (shell.sealed && !shell.holds_space()) return;
        signs[i] = static_cast<std::int8_t>(shell.sealed ? nesting.sign_of(i) : open_sign);
    });
    return signs;
}

}  // namespace pluck::accel
