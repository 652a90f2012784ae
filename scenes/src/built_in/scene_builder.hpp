// What the generated scenes are made with: a mesh and a scene under construction, materials,
// light, curves and surfaces of revolution.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include <pluck/internal/primitives.hpp>
#include <pluck/internal/split_mix.hpp>

namespace pluck::scenes {

struct SceneBuilder : MeshBuilder {
    Scene scene;
    /// About how many triangles there should be in the end.
    double budget = 0;
    /// The user's mesh for the central object, or null.
    const Mesh* user_mesh = nullptr;
    /// Of the part that is being made.
    std::string part_name;

    /// What is left of the budget.
    double remaining_budget() const {
        return std::max(0.0, budget - static_cast<double>(triangles.size()));
    }

    /// Adds a material to the scene, makes it the current one, and returns its index.
    std::uint32_t use_material(const Material& added);

    /// The triangles added from now on are a new part.
    void start_part(std::string_view name);
    /// Gives the part that was started last its triangles.
    void end_part();

    /// Sets the camera, and the size of picture that it is composed for.
    void set_camera(Vec3d eye, Vec3d look_at, double fov, int width = 1280, int height = 720);

    /// `from` points at the sun, whose disc is `width` degrees across.
    void add_sun(Vec3d from, Rgb irradiance, double width);

    /// Surrounds the scene with a blend from one colour at the horizon to another overhead.
    void add_sky(Rgb horizon, Rgb zenith);

    /// A square at y = 0 around the origin, as the part "floor".
    void add_floor(double half_side);
};

/// A colour as on the web, such as 0xFF8000.
Rgb web_color(std::uint32_t code);

/// A blend along evenly spaced web colours, for `t` from 0 to 1.
Rgb color_ramp(std::span<const std::uint32_t> codes, double t);

Material matte(Rgb color);
Material plastic(Rgb color, float roughness);
Material metal(Rgb color, float roughness);
Material glass(Rgb tint);
Material lamp(Rgb radiance);

inline constexpr Rgb gold{1, 0.74f, 0.32f}, silver{0.92f, 0.93f, 0.95f},
    copper{0.95f, 0.55f, 0.38f};

/// The Catmull-Rom curve through two or more points, for `t` from 0 to 1.
Vec3d curve_through(std::span<const Vec3d> points, double t);

/// The point at `radius` from the y axis, `u` of a turn from +z towards +x.
Vec3d around_y(double u, double radius, double height);

/// Columns and rows in about the ratio `aspect` for a surface of so many triangles, closed along u.
Grid cylinder_grid(double triangles, double aspect);

/// A profile of (radius, height, 0), listed from the bottom up, turned about the y axis.
void add_lathe(MeshBuilder& builder, std::span<const Vec3d> profile, double triangles);

/// A capped tube along a curve, whose radius is the x of another.
void add_limb(MeshBuilder& builder, std::span<const Vec3d> spine, std::span<const Vec3d> radii,
              double triangles);

/// The frequency at which a sphere has about so many triangles.
int sphere_frequency(double triangles);

}  // namespace pluck::scenes
