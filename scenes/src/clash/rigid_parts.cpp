#include "clash/rigid_parts.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <span>
#include <tuple>

#include <pluck/scenes/parts.hpp>

#include "clash/checked_runs.hpp"
#include "formats/common/welder.hpp"

namespace pluck::scenes {
namespace {

/// Stretches that differ by less than one of these shares count as one: the noise of a few
/// products of doubles, and that of a matrix which a file holds as floats or in seven digits.
constexpr double double_noise = 0x1p-46, float_noise = 0x1p-20;

/// The triangles that may have trees beyond the scene's own and their mirror images: about 40 MB.
constexpr std::uint64_t spare_triangles = 200'000;

/// A patch, as an instance places it.
struct Member {
    std::uint32_t instance = 0, patch = 0;
};

void measure(Patch& patch) {
    Box3d bounds;
    for (const auto& [begin, end] : patch.ranges) {
        patch.triangles += end - begin;
        for (std::uint32_t i = begin; i < end; ++i) {
            for (const Vec3d& corner : patch.mesh->precise_corners(i)) bounds.extend(corner);
        }
    }
    patch.anchor = Mesh::origin_for(bounds);
    patch.bounds = {bounds.lower - patch.anchor, bounds.upper - patch.anchor};
}

/// The members of each part. Adds their patches, each only once.
std::vector<std::vector<Member>> list_members(const Scene& scene, std::vector<Patch>& patches) {
    std::vector<PartRun> runs = checked_runs(scene);
    std::ranges::sort(runs, {},
                      [](const PartRun& r) { return std::tuple(r.part, r.instance, r.begin); });
    std::vector<std::vector<Member>> members(part_count(scene));
    std::map<std::pair<std::uint32_t, decltype(Patch::ranges)>, std::uint32_t> known;
    for (auto run = runs.begin(); run != runs.end();) {
        const std::uint32_t part = run->part, instance = run->instance;
        const std::uint32_t shape = scene.instances[instance].mesh;
        Patch patch{.mesh = &scene.shapes[shape].mesh};
        for (; run != runs.end() && run->part == part && run->instance == instance; ++run)
            patch.ranges.emplace_back(run->begin, run->end);
        const auto [entry, is_new] =
            known.try_emplace({shape, patch.ranges}, static_cast<std::uint32_t>(patches.size()));
        if (is_new) measure(patches.emplace_back(std::move(patch)));
        members[part].push_back({instance, entry->second});
    }
    return members;
}

/// Exact for a vector along an axis.
Vec3d direction_of(Vec3d v) {
    v = v / max_component(abs(v));
    return v / length(v);
}

/// The Q of a QR factorisation, by Gram and Schmidt. Turning the map turns Q alike, and leaves R.
Transform rotation_factor(const Transform& map) {
    const Vec3d x = direction_of(map.x);
    const Vec3d y = direction_of(cross(cross(x, direction_of(map.y)), x));
    return {x, y, cross(x, y), {}};
}

Vec3d reach_of(const Box3d& box) {
    return max(abs(box.lower), abs(box.upper));
}

/// The most that a map can move a point with coordinates of these sizes, along any axis.
double largest_coordinate(const Transform& map, Vec3d reach) {
    return max_component(
        Transform{abs(map.x), abs(map.y), abs(map.z), abs(map.translation)}.point(reach));
}

/// How far a patch may have moved when its corners and transform were rounded to floats: four
/// roundings, but far from zero no more than leaves the part its shape.
double float_rounding(const Patch& patch, const Transform& map) {
    const Vec3d reach = abs(patch.mesh->origin() + patch.anchor) + reach_of(patch.bounds);
    const Transform linear{map.x, map.y, map.z, {}};
    return std::min(0x1p-22 * largest_coordinate(map, reach),
                    0x1p-14 * largest_coordinate(linear, patch.bounds.size()));
}

/// Takes the first member's rotation and anchor for the part's pose.
Prototype factor_part(const Scene& scene, std::span<const Patch> patches,
                      std::span<const Member> members, RigidPart& part) {
    Prototype own;
    part = {};
    for (const auto [instance, index] : members) {
        const Patch& patch = patches[index];
        const Transform& map = scene.instances[instance].transform;
        const Vec3d anchor = patch.mesh->origin() + patch.anchor;
        if (own.pieces.empty()) {
            part.pose = rotation_factor(map);
            part.pose.translation = map.point(anchor);
        }
        const auto unturned = [&pose = part.pose](Vec3d v) {
            return Vec3d{dot(pose.x, v), dot(pose.y, v), dot(pose.z, v)};
        };
        const Transform stretch{unturned(map.x), unturned(map.y), unturned(map.z),
                                unturned(map.point(anchor) - part.pose.translation)};
        own.pieces.push_back({index, stretch});
        own.bounds.extend(transformed(patch.bounds, stretch));
        own.triangles += patch.triangles;
        if (scene.rounded_to_floats) part.error = std::max(part.error, float_rounding(patch, map));
        if (map == Transform{} && members.size() == 1) continue;
        // The anchor's place is off by a unit or two in its last place, and the shape by a few
        // more.
        part.error =
            std::max(part.error, 0x1p-52 * largest_coordinate(map, abs(anchor)) +
                                     0x1p-48 * largest_coordinate(stretch, reach_of(patch.bounds)));
    }
    return own;
}

/// Equal for most prototypes that differ by less than `noise`, and for none that differ by more.
std::vector<double> rounded_key(const Prototype& prototype, double noise) {
    std::vector<double> key;
    const auto add = [&](Vec3d v, double size) {
        // The odd factor keeps the common sizes, such as 1, away from a change of step.
        const double step = size > 0 ? std::ldexp(noise, std::ilogb(0.73 * size)) : 1;
        for (const double value : {v.x, v.y, v.z})
            key.push_back(value - std::remainder(value, step));
    };
    for (const auto& [patch, stretch] : prototype.pieces) {
        key.push_back(patch);
        for (const Vec3d& column : {stretch.x, stretch.y, stretch.z}) add(column, length(column));
        add(stretch.translation, length(prototype.bounds.size()));
    }
    return key;
}

/// The furthest that a point of one lies from its counterpart in the other.
double deviation(const Prototype& a, const Prototype& b, std::span<const Patch> patches) {
    double most = 0;
    for (std::size_t i = 0; i < a.pieces.size(); ++i) {
        const Transform &p = a.pieces[i].stretch, &q = b.pieces[i].stretch;
        const Vec3d lengths{length(p.x - q.x), length(p.y - q.y), length(p.z - q.z)};
        most = std::max(most, dot(lengths, reach_of(patches[a.pieces[i].patch].bounds)) +
                                  length(p.translation - q.translation));
    }
    return most;
}

/// Gives up, and returns false, once the prototypes have more than `most_triangles`.
bool share_prototypes(const Scene& scene, std::span<const std::vector<Member>> members,
                      double noise, std::uint64_t most_triangles, RigidParts& rigid) {
    rigid.prototypes.clear();
    rigid.parts.resize(members.size());
    std::map<std::vector<double>, std::uint32_t> known;
    std::uint64_t triangles = 0;
    for (std::size_t i = 0; i < members.size() && triangles <= most_triangles; ++i) {
        RigidPart& part = rigid.parts[i];
        Prototype own = factor_part(scene, rigid.patches, members[i], part);
        const auto [entry, is_new] = known.try_emplace(
            rounded_key(own, noise), static_cast<std::uint32_t>(rigid.prototypes.size()));
        part.prototype = entry->second;
        if (is_new) {
            triangles += own.triangles;
            rigid.prototypes.push_back(std::move(own));
        } else {
            part.error += deviation(own, rigid.prototypes[part.prototype], rigid.patches);
        }
    }
    return triangles <= most_triangles;
}

}  // namespace

Mesh RigidParts::mesh_of(const Prototype& prototype) const {
    std::vector<Vec3d> positions;
    std::vector<Triangle> triangles;
    Welder welder(positions, std::min<std::uint64_t>(prototype.triangles, Mesh::max_triangles) / 2);
    for (const auto& [index, stretch] : prototype.pieces) {
        const Patch& patch = patches[index];
        const auto vertex = [&, &map = stretch](Vec3d corner) {
            return welder.index_of(map.point(corner - patch.anchor));
        };
        const bool mirrors = determinant(stretch) < 0;
        for (const auto& [begin, end] : patch.ranges) {
            for (std::uint32_t i = begin; i < end; ++i) {
                const auto [a, b, c] = patch.mesh->precise_corners(i);
                triangles.push_back({vertex(a), vertex(mirrors ? c : b), vertex(mirrors ? b : c)});
            }
        }
    }
    return Mesh::from_positions(positions, std::move(triangles));
}

RigidParts rigid_parts_of(const Scene& scene) {
    RigidParts rigid{.triangle_budget = spare_triangles};
    const std::vector<std::vector<Member>> members = list_members(scene, rigid.patches);
    for (const Patch& patch : rigid.patches) rigid.triangle_budget += 2 * patch.triangles;
    if (!share_prototypes(scene, members, double_noise, rigid.triangle_budget, rigid)) {
        share_prototypes(scene, members, float_noise, std::numeric_limits<std::uint64_t>::max(),
                         rigid);
    }
    return rigid;
}

}  // namespace pluck::scenes
