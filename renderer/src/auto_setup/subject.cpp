#include "auto_setup/subject.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "auto_setup/parts.hpp"

namespace pluck::renderer {
namespace {

/// A backdrop is at least this many times as large as what stands before it. The first is for a
/// flat sheet; anything else could be a table's top or a lid, and needs more.
constexpr float least_sheet_ratio = 1.6f, least_backdrop_ratio = 2.5f;

/// About the length of a part's edges. Area alone would favour a large stray triangle, and the
/// count alone a finely modelled screw.
double visual_weight(const Part& part) {
    return std::sqrt(static_cast<double>(part.triangles)) * part.extent();
}

double gap_between(const Box3f& a, const Box3f& b) {
    return std::max(max_component(max(a.lower - b.upper, b.lower - a.upper)), 0.f);
}

/// Calls `visit(part, share)` for `count` evenly spaced points along the parts, laid end to end by
/// `weight`. `share` says how far into its part the point lies.
template <class Weight, class Visit>
void sample_parts(std::span<const Part> parts, int count, Weight weight, const Visit& visit) {
    double total = 0, passed = 0;
    for (const Part& part : parts) total += std::invoke(weight, part);
    int taken = 0;
    for (const Part& part : parts) {
        const double own = std::invoke(weight, part);
        for (; taken < count && (taken + 0.5) / count * total < passed + own; ++taken) {
            visit(part, ((taken + 0.5) / count * total - passed) / own);
        }
        passed += own;
    }
}

/// The box that leaves out a small share of the weight beyond each face.
Box3f trimmed_bounds(std::span<const Part> parts) {
    constexpr double trimmed = 0.15;
    std::vector<Box3f> boxes;
    sample_parts(parts, 512, visual_weight,
                 [&](const Part& part, double) { boxes.push_back(part.bounds); });
    if (boxes.empty()) return parts.front().bounds;
    const auto cut = boxes.begin() + static_cast<std::ptrdiff_t>(trimmed * boxes.size());
    Box3f core;
    for (int axis = 0; axis < 3; ++axis) {
        std::ranges::nth_element(boxes, cut, {}, [&](const Box3f& b) { return b.lower[axis]; });
        core.lower[axis] = cut->lower[axis];
        std::ranges::nth_element(boxes, cut, {}, [&](const Box3f& b) { return -b.upper[axis]; });
        core.upper[axis] = cut->upper[axis];
    }
    return core;
}

/// How far from a bulk of this weight and size a part may lie and still belong to it. The heavier
/// it is the farther, and a solid may be an object in its own right however plain it is.
double widest_gap(const Part& part, double weight, double size) {
    constexpr std::uint32_t least_solid_triangles = 4;
    if (weight == 0) return std::numeric_limits<double>::infinity();  // nothing but points
    const double share = visual_weight(part) / weight;
    return std::max(size * (0.2 + 4 * std::sqrt(share)),
                    part.triangles >= least_solid_triangles ? 6.0 * part.extent() : 0);
}

struct Cluster {
    std::vector<Part> parts;
    Part whole;  ///< The parts taken as one.
};

/// The parts that can be reached from the bulk of them across gaps that are small for its size.
Cluster without_strays(std::span<const Part> parts) {
    double total = 0;
    for (const Part& part : parts) total += visual_weight(part);
    Box3f reached = trimmed_bounds(parts);
    Cluster cluster;
    std::vector<bool> joined(parts.size());
    for (Box3f before; before != reached;) {
        before = reached;
        const double size = length(Vec3d(reached.size()));
        for (std::size_t i = 0; i < parts.size(); ++i) {
            if (joined[i]) continue;
            if (gap_between(parts[i].bounds, before) > widest_gap(parts[i], total, size)) continue;
            joined[i] = true;
            reached.extend(parts[i].bounds);
            cluster.parts.push_back(parts[i]);
            cluster.whole.bounds.extend(parts[i].bounds);
            // Saturating, as instances may add up to more than a count holds.
            cluster.whole.triangles += std::min(parts[i].triangles, ~cluster.whole.triangles);
        }
    }
    return cluster;
}

float thickness(const Part& part) {
    return -max_component(-part.bounds.size());
}

bool is_sheet(const Part& part) {
    return thickness(part) < 0.002f * part.extent();
}

bool is_solid_slab(const Part& part) {
    return !is_sheet(part) && thickness(part) <= 0.03f * part.extent();
}

/// Whether a point lies within a thin box's two long sides.
bool lies_over(const Box3f& slab, Vec3f point) {
    const Vec3f size = slab.size(), offset = abs(point - slab.center());
    const float thinnest = -max_component(-size);
    return std::ranges::all_of(std::array{0, 1, 2}, [&](int axis) {
        return size[axis] == thinnest || 2 * offset[axis] <= size[axis];
    });
}

/// Whether `part` is a plain slab, or a surface that has `subject` on one side of all its
/// triangles, as a floor, a curved backdrop and a dome do.
bool is_backdrop(const PartList& list, const Part& part, const Part& subject) {
    const float least_ratio = is_sheet(part) ? least_sheet_ratio : least_backdrop_ratio;
    if (part.extent() < least_ratio * subject.extent()) return false;
    constexpr std::uint32_t quad_triangles = 2, box_triangles = 12;
    if (thickness(part) <= std::min(0.03f * part.extent(), thickness(subject))) {
        // A screen is not the backdrop of its stand, which lies beyond its edge.
        if (part.triangles > quad_triangles && !lies_over(part.bounds, subject.bounds.center())) {
            return false;
        }
        if (part.triangles <= std::max(subject.triangles, box_triangles)) return true;
    }
    const float margin = 0.1f * thickness(subject);
    bool in_front = true, behind = true;
    Vec3d vector_area;
    double area = 0;
    for (std::uint32_t i = 0; i < part.triangles; i += 1 + part.triangles / 4096) {
        const WorldTriangle triangle = list.triangle(part, i);
        if (!(triangle.area() > 0)) continue;
        const float height = dot(subject.bounds.center() - triangle.corner, triangle.normal());
        in_front &= height > margin;
        behind &= height < -margin;
        vector_area += Vec3d(triangle.normal()) * triangle.area();
        area += triangle.area();
    }
    // A closed surface that faces outwards is the subject's own casing, unless it is vast.
    const bool casing = length(vector_area) < 0.3 * area && part.extent() < 8 * subject.extent();
    return in_front || (behind && !casing);
}

/// Whether `part` is fitted to `slab`, as a knob is to a door, and not put on show on it: it
/// touches a slab that stands upright, or goes through it, or lies far off its middle.
bool is_fitting(const Part& part, const Part& slab, const std::optional<Vec3d>& up) {
    if (gap_between(part.bounds, slab.bounds) > 0.1f * part.extent()) return false;
    const Vec3f size = slab.bounds.size(),
                offset = abs(part.bounds.center() - slab.bounds.center());
    const int across = size.y == thickness(slab) ? 1 : size.z == thickness(slab) ? 2 : 0;
    const bool upright = up ? std::abs(normalize(*up)[across]) < 0.5 : across == 0;
    const bool pierced = std::min(slab.bounds.lower[across] - part.bounds.lower[across],
                                  part.bounds.upper[across] - slab.bounds.upper[across]) >
                         0.2f * part.bounds.size()[across];
    const auto is_off_middle = [&](int axis) { return 4 * offset[axis] > size[axis]; };
    return upright || pierced || is_off_middle((across + 1) % 3) || is_off_middle((across + 2) % 3);
}

/// Whether `subject` is something set up before these parts, and not a mark or a lamp on them.
bool stands_before(const PartList& list, std::span<const Part> backdrops, const Part& subject,
                   const std::optional<Vec3d>& up) {
    // Several solid slabs are the walls of a set, and things may stand anywhere along them.
    if (std::ranges::count_if(backdrops, is_solid_slab) == 1 &&
        is_fitting(subject, *std::ranges::find_if(backdrops, is_solid_slab), up)) {
        return false;
    }
    const auto serves = [&](const Part& part) {
        return gap_between(part.bounds, subject.bounds) < subject.extent() ||
               part.triangles < subject.triangles;
    };
    return thickness(subject) > 0.03f * subject.extent() &&
           std::ranges::any_of(backdrops, serves) &&
           std::ranges::all_of(backdrops,
                               [&](const Part& part) { return is_backdrop(list, part, subject); });
}

Subject describe(const PartList& list, const Cluster& cluster, std::span<const Part> backdrops) {
    Subject subject{cluster.whole.bounds, cluster.parts.size(), list.hull_points(cluster.parts)};
    sample_parts(cluster.parts, 2048, &Part::triangles, [&](const Part& part, double share) {
        const WorldTriangle triangle = list.triangle(
            part, std::min(static_cast<std::uint32_t>(share * part.triangles), part.triangles - 1));
        subject.details.push_back(
            {triangle.corner + (triangle.edge1 + triangle.edge2) / 3, triangle.normal()});
    });
    for (const Part& part : backdrops) subject.backdrops.push_back(part.bounds);
    return subject;
}

}  // namespace

Subject find_subject(const World& world) {
    constexpr std::size_t most_backdrops = 16;
    const PartList list(world);
    std::vector<Part> parts = list.parts();
    const std::size_t sorted = std::min(parts.size(), most_backdrops + 1);
    std::ranges::partial_sort(parts, parts.begin() + static_cast<std::ptrdiff_t>(sorted), {},
                              [](const Part& part) { return std::pair(-part.extent(), part.id); });
    // Backdrops are the largest parts, and end where the sizes take a step down.
    for (std::size_t count = sorted - 1; count > 0; --count) {
        if (parts[count - 1].extent() < least_sheet_ratio * parts[count].extent()) continue;
        const std::span<const Part> backdrops = std::span(parts).first(count);
        const Cluster rest = without_strays(std::span(parts).subspan(count));
        if (stands_before(list, backdrops, rest.whole, world.scene().up)) {
            return describe(list, rest, backdrops);
        }
    }
    return describe(list, without_strays(parts), {});
}

}  // namespace pluck::renderer
