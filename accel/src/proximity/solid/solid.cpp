#include "proximity/solid/solid.hpp"

#include <algorithm>
#include <cmath>

#include "core/topology/weld.hpp"
#include "proximity/solid/nesting.hpp"

namespace pluck::accel {
namespace {

// A winding number further than this from a whole one says little.
constexpr double clear_turns = 0.25;

}  // namespace

Solid::Solid(const Mesh& mesh, const PreciseLeaves& leaves, const Shells& shells)
    : mesh_(mesh),
      weights_(may_have_cavities(shells)
                   ? triangle_weights(shells, shell_signs(mesh, shells, leaves))
                   : shells.facing),
      winding_(leaves, mesh, weights_),
      sealed_(std::ranges::all_of(shells.list, &Shell::sealed)),
      holds_space_(std::ranges::any_of(shells.list, &Shell::holds_space)) {}

Containment Solid::locate(Vec3d point) const {
    if (sealed_) {
        // Copies of a corner may lie this far apart, with a crack between their triangles.
        const double clearance = 2 * rounding_noise(mesh_);
        if (const auto whole = winding_.whole_turns(point, clearance)) return {*whole > 0, false};
    }
    const double turns = winding_.turns_near_half(point);
    return {turns > 0.5, !sealed_ && std::abs(turns - 0.5) < 0.5 - clear_turns};
}

bool Solid::buries(Vec3d point) const {
    // A little way out in eight directions, which lie in no plane that models favour.
    const Vec3d step = Vec3d{0.53, 0.61, 0.71} * (0x1p-36 / winding_.unit());
    for (int corner = 0; corner < 8; ++corner) {
        const Vec3d signs{corner & 1 ? -1.0 : 1.0, corner & 2 ? -1.0 : 1.0,
                          corner & 4 ? -1.0 : 1.0};
        if (!locate(point + step * signs).inside) return false;
    }
    return true;
}

// Around a surface with holes, the winding number is sampled on both sides of points that are
// spread evenly over its area.
bool Solid::has_inside() const {
    if (sealed_) return holds_space_;
    constexpr int samples = 256;
    const auto normal_of = [&](std::size_t id) {
        const auto [a, b, c] = mesh_.precise_corners(id);
        return weights_[id] == 0 ? Vec3d{} : cross(b - a, c - a);
    };
    double total = 0;
    for (std::size_t id = 0; id < weights_.size(); ++id) total += length(normal_of(id));
    int taken = 0, clear = 0;
    double area = 0;
    for (std::size_t id = 0; id < weights_.size() && total > 0; ++id) {
        const Vec3d normal = normal_of(id);
        area += length(normal);
        const int due = static_cast<int>(std::lround(area / total * samples)) - taken;
        if (due == 0) continue;
        taken += due;
        const auto [a, b, c] = mesh_.precise_corners(id);
        const Vec3d middle = (a + b + c) / 3.0,
                    step = normal * (0x1p-16 / std::sqrt(length(normal)));
        const double front = winding_.turns(middle + step), back = winding_.turns(middle - step);
        const bool parts_sides = std::max(std::abs(front), std::abs(back)) > 0.5;
        if (parts_sides && std::abs(front - std::round(front)) < clear_turns) clear += due;
    }
    return 10 * clear >= 9 * samples;
}

}  // namespace pluck::accel
