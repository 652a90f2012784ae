// A scene as plain data: shapes, where they stand, and the light and camera that came with them.
// The functions at the end only read it, and require every instance to refer to a shape.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <pluck/accel/mesh.hpp>
#include <pluck/accel/ray_tree.hpp>
#include <pluck/output/image.hpp>
#include <pluck/scenes/material.hpp>

namespace pluck {

/// Where a normal texture's red and green point at a vertex, as in glTF.
struct Tangent {
    /// Red's direction, in the mesh's frame; or zero, for that in which u grows.
    Vec3f direction;
    /// 1 or -1. Green's direction is this times `cross(normal, direction)`.
    float handedness = 1;
};

/// A mesh and what shading needs of it. Each list is either empty or complete.
struct Shape {
    Mesh mesh;
    /// Per vertex, in the mesh's frame: a unit vector, or zero for the triangle's own normal.
    std::vector<Vec3f> normals;
    /// Per vertex. Without them every point is at (0, 0).
    std::vector<Uv> uvs;
    /// Per vertex, linear. They multiply the material's base colour.
    std::vector<Rgb> colors;
    /// Per triangle: an index into `Scene::materials`.
    std::vector<std::uint32_t> triangle_materials;
    /// The material of every triangle, if `triangle_materials` is empty.
    std::uint32_t material = 0;
    /// Per vertex. Without them, they follow from the texture coordinates.
    std::vector<Tangent> tangents;
    /// Per vertex, for textures whose `uv_set` is 1. Without them every point is at (0, 0).
    std::vector<Uv> second_uvs;
    /// Per vertex. They multiply the material's opacity, before any `alpha_cutoff`.
    std::vector<float> alphas;

    /// `triangle` must be one of the mesh's.
    std::uint32_t material_of(std::size_t triangle) const {
        return triangle_materials.empty() ? material : triangle_materials[triangle];
    }
};

enum class LightType { point, spot, sun };

/// How a spot fades between its two angles.
enum class SpotFalloff {
    smooth,  ///< The square of a ramp in the cosine, as in KHR_lights_punctual.
    linear,  ///< A ramp in the angle, as in Mitsuba.
};

/// A light with no surface. Positions and directions are in the world; angles are in degrees.
struct Light {
    LightType type = LightType::point;
    /// Of a point or spot, the radiant intensity: a surface facing it from a distance d receives
    /// the irradiance `intensity / d^2`. Of a sun, that irradiance itself.
    Rgb intensity{1, 1, 1};
    /// Of a point or spot.
    Vec3d position;
    /// The way that a spot's or a sun's light travels. Not zero; its length does not matter.
    Vec3d direction{0, -1, 0};
    /// From a spot's axis: full intensity up to the first, fading to none at the second.
    double inner_angle = 0, outer_angle = 45;
    /// The width of a sun's disc. At 0 its shadows are sharp.
    double angular_diameter = 0;
    /// If positive, a point or spot reaches no further: its light is multiplied by
    /// `1 - (d / range)^4`, as in KHR_lights_punctual.
    double range = 0;
    SpotFalloff falloff = SpotFalloff::smooth;
    /// Whether a sun's disc is seen as the sky is: by the camera, in mirrors and through glass. A
    /// narrow one then casts caustics, which are slow to converge.
    bool visible = false;
};

/// Radiance that arrives from beyond the scene.
struct Environment {
    /// The radiance from every direction, or the factor on `image`.
    Rgb color{1, 1, 1};
    /// If not null, a latitude-longitude map that multiplies `color`. Its top row is straight up
    /// (+y) and its centre is towards -z, with +x to the right of that.
    std::shared_ptr<const Image> image;
    /// Turns the map about +y, in degrees, counter-clockwise when seen from above.
    double rotation = 0;
    /// Then takes the map's directions to the world's. Its axes are unit vectors at right angles to
    /// each other, and may mirror. Its translation is unused.
    Transform orientation;
};

/// A right-handed view, in the world.
struct Camera {
    /// `look_at` is seen in the middle, and differs from `eye`. The length of `up` does not matter.
    Vec3d eye{0, 0, 1}, look_at, up{0, 1, 0};
    /// The vertical field of view, in degrees.
    double fov = 40;
    /// If positive, rays are parallel, the picture is this high in scene units and `fov` is unused.
    double orthographic_height = 0;
    /// The radius of the lens, in scene units. At 0 everything is sharp.
    double aperture = 0;
    /// From the eye to the plane in focus. 0 stands for the distance to `look_at`.
    double focus_distance = 0;
    /// The width over the height that the view was composed for, or 0 if any will do.
    double aspect = 0;
    /// The camera sees nothing that is less deep than this, along the way that it looks.
    double near_clip = 0;
    /// Whether left and right are swapped in the picture, as a left-handed view has them.
    bool mirrored = false;
};

enum class Integrator {
    path,     ///< All light, by path tracing.
    whitted,  ///< Direct light, mirrors and refraction.
    ao,       ///< Ambient occlusion.
};

/// How the light around a pixel's centre is weighted.
enum class PixelFilter {
    box,       ///< Evenly, over the pixel itself.
    tent,      ///< Falling to nothing one pixel away, along each axis.
    gaussian,  ///< With a standard deviation of half a pixel, cut off at two pixels.
};

/// How a scene's author would render it. The members mean what those of `RenderOptions` do.
struct SuggestedSettings {
    std::optional<Integrator> integrator;
    std::optional<int> width, height, spp, max_bounces;
    std::optional<PixelFilter> filter;
};

/// Where a scene came from, which decides how much is chosen for it.
enum class SceneKind {
    native,    ///< Built in code, or a JSON scene. Its light and exposure are as its author meant.
    model,     ///< A model file. It may be relit, and its exposure metered.
    imported,  ///< Another renderer's scene. It is never relit, but its exposure may be metered.
};

/// The triangles of one instance from `begin` up to `end`, which belong to one part.
struct PartRun {
    std::uint32_t instance = 0, begin = 0, end = 0;
    /// An index into `Scene::part_names`.
    std::uint32_t part = 0;

    friend bool operator==(const PartRun&, const PartRun&) = default;
};

/// Lengths are in any one unit. Copies share their meshes and images, which are immutable.
struct Scene {
    /// The most instances that a file may make.
    static constexpr std::size_t max_instances = 16'000'000;

    std::vector<Shape> shapes;
    /// What is seen: `mesh` is an index into `shapes`. A shape with no instance is not. Where a
    /// transform mirrors, the front of a triangle stays the side that was its front before.
    std::vector<MeshInstance> instances;
    /// Default-constructed: the default material alone, to which a default `Shape` refers.
    std::vector<Material> materials = std::vector<Material>(1);
    std::vector<Light> lights;

    /// Where these are empty, the renderer chooses.
    std::optional<Environment> environment;
    std::optional<Camera> camera;
    SuggestedSettings settings;

    /// What was amiss in the files but did not stop the reading, a line each, for a person.
    std::vector<std::string> warnings;
    /// The files that the scene's own file refers to, directly or not, and that were found.
    std::vector<std::filesystem::path> files;

    SceneKind kind = SceneKind::native;
    /// Which way is up in the world, if the file or its format says. Finite and not zero.
    std::optional<Vec3d> up;

    /// The things that a file names, such as objects, groups, nodes and solids, in its order. In a
    /// scene that was loaded, the names are distinct, not empty and UTF-8.
    std::vector<std::string> part_names;
    /// In the order of instances and triangles, without overlap. In a scene that was loaded, they
    /// hold every triangle. <pluck/scenes/parts.hpp> looks parts up in them.
    std::vector<PartRun> part_runs;

    /// Whether the reader rounded the file's coordinates and transforms to floats, as it does for
    /// 3MF, COLLADA and FBX. Faces that meet in the file may then be a little apart.
    bool rounded_to_floats = false;

    /// Adds a shape and one instance of it.
    void add(Shape shape, const Transform& transform = {}) {
        instances.push_back({static_cast<std::uint32_t>(shapes.size()), transform});
        shapes.push_back(std::move(shape));
    }
};

/// The number of triangles, counting each instance's.
std::uint64_t triangle_count(const Scene& scene);

/// The box around all instances' triangles, in the world. Empty if there are none.
Box3d world_bounds(const Scene& scene);

/// The area of all instances' triangles, in the world.
double surface_area(const Scene& scene);

/// All instances as one mesh in the world's frame: the first one's triangles, then the second's.
/// Throws InputError if that is beyond the limits of a mesh.
Mesh flatten(const Scene& scene);

}  // namespace pluck
