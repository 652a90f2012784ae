#include "proximity/solid/nesting.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "proximity/wide/layout/winding.hpp"

namespace pluck::accel {
namespace {

// Points just inside a shell, at its furthest both ways along each axis. If they all lie inside
// another shell, the whole of it is taken to.
class ShellExtremes {
public:
    void offer(const Corners& t, int facing) {
        const Vec3d normal = cross(t[1] - t[0], t[2] - t[0]), middle = (t[0] + t[1] + t[2]) / 3.0;
        const double longest =
            std::max({length(t[1] - t[0]), length(t[2] - t[1]), length(t[0] - t[2])});
        if (!(length(normal) > 0x1p-20 * longest * longest)) return;
        for (const Vec3d& corner : t) {
            const Vec3d point =
                corner + (middle - corner) * 0x1p-6 - normal * (facing * 0x1p-18 / longest);
            for (int i = 0; i < 6; ++i) {
                const double gain = (point[i / 2] - points[i][i / 2]) * (i % 2 ? -1 : 1);
                if (!found || gain > 0) points[i] = point;
            }
            found = true;
        }
    }

    std::array<Vec3d, 6> points;
    bool found = false;
};

}  // namespace

bool may_have_cavities(const Shells& shells) {
    const auto all = [&](const auto& holds) { return std::ranges::all_of(shells.list, holds); };
    return shells.list.size() > 1 && !all([](const Shell& s) { return !s.sealed; }) &&
           !all([](const Shell& s) { return s.sealed && s.given == 1; }) &&
           !all([](const Shell& s) { return s.sealed && s.given == -1; });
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
    const std::size_t count = shells.list.size();
    // Open shells may be pieces of one surface, so they are only ever turned all together.
    double given_volume = 0;
    for (const Shell& shell : shells.list) {
        given_volume += shell.sealed ? shell.given * shell.volume : shell.volume;
    }
    std::vector<std::int8_t> signs(count), given(count);
    for (std::size_t i = 0; i < count; ++i) {
        signs[i] = !shells.list[i].sealed && given_volume < 0 ? -1 : 1;
        given[i] = static_cast<std::int8_t>(shells.list[i].given);
    }
    const WindingNumbers outward(leaves, mesh, triangle_weights(shells, signs));
    const WindingNumbers as_given(leaves, mesh, triangle_weights(shells, given));

    std::vector<ShellExtremes> extremes(count);
    for (std::size_t id = 0; id < shells.facing.size(); ++id) {
        if (shells.facing[id] == 0) continue;
        extremes[shells.shell_of[id]].offer(mesh.precise_corners(id), shells.facing[id]);
    }
    tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) {
        const Shell& shell = shells.list[i];
        if (!shell.sealed || !shell.holds_space() || !extremes[i].found) return;
        long around = std::numeric_limits<long>::max();
        Vec3d shallowest;
        for (const Vec3d& point : extremes[i].points) {
            const long others = std::lround(outward.turns(point)) - 1;
            if (std::abs(others) >= std::abs(around)) continue;
            around = others;
            shallowest = point;
            if (around == 0) return;
        }
        const long given_around = std::lround(as_given.turns(shallowest)) - shell.given;
        const bool faces_like_them =
            shell.given != 0 && given_around == shell.given * std::abs(around);
        const bool is_cavity = around % 2 != 0 && !faces_like_them;
        signs[i] = is_cavity == (around > 0) ? -1 : 1;
    });
    return signs;
}

}  // namespace pluck::accel
