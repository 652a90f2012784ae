#include "formats/mitsuba/shape_table.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "formats/common/frames.hpp"
#include "formats/common/raw_mesh.hpp"
#include "formats/mitsuba/mesh_normals.hpp"

namespace pluck::mitsuba {
namespace {

Vec3d point_of(const Plugin& shape, std::string_view name, Vec3d absent) {
    const Property* point = shape.find(name);
    return point ? point->vector() : absent;
}

/// From the unit shape to the one that its own properties describe.
Transform local_frame(const Plugin& shape, AnalyticShape kind) {
    if (kind != AnalyticShape::sphere && kind != AnalyticShape::cylinder) return {};
    const double radius = shape.number("radius", 1, 0);
    if (!std::isnormal(radius * radius * radius)) shape.fail("needs a radius above 0");
    if (kind == AnalyticShape::sphere) {
        return {{radius, 0, 0}, {0, radius, 0}, {0, 0, radius}, point_of(shape, "center", {})};
    }
    const Vec3d start = point_of(shape, "p0", {}), axis = point_of(shape, "p1", {0, 0, 1}) - start;
    if (!is_finite(normalize(axis))) shape.fail("needs two ends that differ");
    const Transform frame = scenes::frame_around(normalize(axis));
    return {frame.x * radius, frame.y * radius, axis, start};
}

/// In 0.x, an OBJ file brings its own materials, which <bsdf>s with their names replace.
bool uses_file_materials(const Plugin& shape) {
    if (shape.type != "obj" || !shape.is_legacy()) return false;
    const auto is_for_all = [](const Property& property) {
        return property.plugin("bsdf") && (property.name.empty() || property.name == "bsdf");
    };
    return shape.boolean("load_materials", true) &&
           std::ranges::none_of(shape.properties, is_for_all);
}

}  // namespace

std::optional<MeshInstance> ShapeTable::place(const Plugin& shape) {
    constexpr std::string_view analytic_types[] = {"rectangle", "cube", "disk", "sphere",
                                                   "cylinder"};
    const auto* analytic = std::ranges::find(analytic_types, shape.type);
    const bool is_file = shape.type == "obj" || shape.type == "ply" || shape.type == "serialized";
    if (!is_file && analytic == std::end(analytic_types)) {
        inputs_.warn_of_whole(shape, "is not supported, and is left out");
        return std::nullopt;
    }
    const MeshInstance instance =
        is_file ? place_file(shape)
                : place_analytic(shape, static_cast<AnalyticShape>(analytic - analytic_types));
    shape.ignore({"name", "collapse", "silhouette_sampling_weight"});
    if (!inputs_.context.geometry_only) inputs_.warn_of_unused(shape);
    return instance;
}

MeshInstance ShapeTable::place_analytic(const Plugin& shape, AnalyticShape kind) {
    const bool emits = shape.child("emitter") != nullptr;
    const auto [entry, is_new] = analytic_.try_emplace({kind, emits});
    // Every triangle of an emitter is a light to choose from, so a sphere gets fewer.
    const int segments = emits && kind == AnalyticShape::sphere ? segments_ / 2 : segments_;
    if (is_new) entry->second.shape = tessellate(kind, segments, emits);

    const Transform transform = shape.to_world() * local_frame(shape, kind);
    const bool is_inside_out =
        kind == AnalyticShape::sphere && !shape.is_legacy() && determinant(transform) < 0;
    shape.ignore({"face_normals"});
    const Variant variant{.source = &entry->second,
                          .is_turned_over = shape.boolean("flip_normals", false) != is_inside_out};
    return {index_of(shape, variant), transform};
}

MeshInstance ShapeTable::place_file(const Plugin& shape) {
    const bool geometry_only = inputs_.context.geometry_only;
    const SourceMesh& source = files_.read(shape, !geometry_only && uses_file_materials(shape));
    const Transform t = shape.to_world();
    const bool flips_by_default = shape.type == "obj";
    Variant variant{
        .source = &source,
        .is_turned_over = shape.boolean("flip_normals", false),
        .flips_v = shape.boolean("flip_tex_coords", flips_by_default) != flips_by_default};
    if (geometry_only) return {index_of(shape, variant), t};

    if (shape.boolean("face_normals", false) || source.face_normals) {
        variant.normals = Normals::flat;
    } else if (source.shape.normals.empty()) {
        variant.normals = Normals::smoothed;
        if (!scenes::keeps_angles(t)) {
            variant.stretch = {t.x.x, t.x.y, t.x.z, t.y.x, t.y.y, t.y.z, t.z.x, t.z.y, t.z.z};
        }
    }
    // Mitsuba finds such normals after it has moved the vertices, so a mirror turns them inwards.
    const bool mends_winding = shape.is_legacy() && shape.type == "serialized";
    if (variant.normals != Normals::as_given && determinant(t) < 0 && !mends_winding) {
        variant.is_turned_over = !variant.is_turned_over;
    }
    return {index_of(shape, variant), t};
}

std::uint32_t ShapeTable::index_of(const Plugin& shape, Variant variant) {
    const SourceMesh& source = *variant.source;
    if (!source.materials.empty()) {
        variant.owner = &shape;
    } else if (!inputs_.context.geometry_only) {
        const MaterialUse use = materials_.of(shape, shape.child("bsdf"));
        variant.material = use.index;
        variant.keeps_colors = use.needs_vertex_colors;
        if (use.needs_uvs && source.shape.uvs.empty()) {
            inputs_.warn(shape.place, "a mesh without texture coordinates shows one texel");
        }
    }
    const auto [entry, is_new] =
        indices_.try_emplace(variant, static_cast<std::uint32_t>(shapes_.size()));
    if (!is_new) return entry->second;
    stored_triangles_ += source.shape.mesh.triangles().size();
    if (stored_triangles_ > Mesh::max_triangles) shape.place.fail(scenes::too_many_triangles);

    Shape& made = shapes_.emplace_back(source.shape);
    if (variant.owner) {
        assign_file_materials(shape, source, made);
    } else {
        made.material = variant.material;
    }
    if (!variant.keeps_colors) made.colors = std::vector<Rgb>();
    if (variant.flips_v) flip_texture_coordinates(made);
    if (variant.normals == Normals::flat) made.normals = std::vector<Vec3f>();
    if (!made.normals.empty()) wind_by_normals(made);
    if (const auto& s = variant.stretch; variant.normals == Normals::smoothed) {
        smooth_normals(made, {{s[0], s[1], s[2]}, {s[3], s[4], s[5]}, {s[6], s[7], s[8]}, {}});
    }
    if (variant.is_turned_over) turn_over(made);
    return entry->second;
}

void ShapeTable::assign_file_materials(const Plugin& owner, const SourceMesh& source,
                                       Shape& shape) {
    std::map<std::uint32_t, std::uint32_t> renumbered;
    const auto renumber = [&](std::uint32_t& index) {
        const auto [entry, is_new] = renumbered.try_emplace(index);
        if (is_new) {
            const Material& own = source.materials[index];
            const auto named =
                std::ranges::find_if(owner.properties, [&](const Property& property) {
                    return property.plugin("bsdf") && property.written_name == own.name;
                });
            if (named != owner.properties.end()) {
                named->is_used = true;
                entry->second = materials_.of(owner, named->plugin("bsdf")).index;
            } else if (own.name.empty()) {
                entry->second = materials_.of(owner, nullptr).index;
            } else {
                inputs_.warn(owner.place, "MTL materials are read as in an OBJ file of its own");
                entry->second = materials_.adopt(owner, own);
            }
        }
        index = entry->second;
    };
    renumber(shape.material);
    std::ranges::for_each(shape.triangle_materials, renumber);
}

}  // namespace pluck::mitsuba
