#include "embree/variation.hpp"

#include <pluck/internal/split_mix.hpp>

namespace pluck::bench {
namespace {

// Embree holds a transform in floats, so Pluck gets no more than that.
Transform rounded_to_floats(const Transform& transform) {
    const auto rounded = [](Vec3d v) { return Vec3d(Vec3f(v)); };
    return {rounded(transform.x), rounded(transform.y), rounded(transform.z),
            rounded(transform.translation)};
}

}  // namespace

std::array<Vec3d, 3> Variation::corners(const Mesh& mesh, const Hit& hit) const {
    const Transform place = copies.empty() ? Transform{} : copies[hit.instance];
    const auto [a, b, c] = mesh.corners(hit.triangle);
    return {place.point(Vec3d(a)), place.point(Vec3d(b)), place.point(Vec3d(c))};
}

float Variation::size(const Mesh& mesh) const {
    const Box3d one{Vec3d(mesh.bounds().lower), Vec3d(mesh.bounds().upper)};
    Box3d all = copies.empty() ? one : Box3d{};
    for (const Transform& copy : copies) all.extend(transformed(one, copy));
    return static_cast<float>(length(all.size()));
}

RayTree Variation::build_tree(const Mesh& mesh, const RayTreeOptions& options) const {
    if (copies.empty()) return RayTree(mesh, options);
    std::vector<MeshInstance> instances;
    instances.reserve(copies.size());
    for (const Transform& copy : copies) {
        instances.push_back({0, copy * Transform{.translation = -mesh.origin()}});
    }
    return RayTree({&mesh, 1}, instances, options);
}

TraceOptions Variation::trace_options(bool coherent) const {
    TraceOptions options{.coherent = coherent};
    if (cut_outs) options.filter = [](const Hit& hit) { return is_opaque(hit.u, hit.v); };
    return options;
}

Variation cloud_of_copies(const Mesh& mesh) {
    constexpr int side = 6;
    const double spacing = max_component(mesh.bounds().size());
    const Transform centred{.translation = -Vec3d(mesh.bounds().center())};
    scenes::SplitMix64 random(3);
    Variation cloud;
    for (int i = 0; i < side * side * side; ++i) {
        const auto along = [](int cell) { return cell % side - (side - 1) / 2.0; };
        const Vec3d cell{along(i), along(i / side), along(i / side / side)};
        const Vec3d axis = random.in_cube();
        Transform place = rotation_from_quaternion(axis.x, axis.y, axis.z, random.between(-1, 1));
        place.translation = (cell + random.in_cube() * 0.25) * spacing;
        cloud.copies.push_back(rounded_to_floats(place * centred));
    }
    return cloud;
}

}  // namespace pluck::bench
