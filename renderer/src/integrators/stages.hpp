// The stages of the wavefront that run in SIMD, one path to a lane. Each reads whole tables and
// fills or extends another, and what it makes of a row depends on that row alone.
#pragma once

#include "lights/light_set.hpp"
#include "wavefront/work_items.hpp"

namespace pluck::renderer {

/// A camera, for rays through points given in pixels from the picture's top left corner.
struct Lens {
    Vec3f eye, forward;
    /// The point at (x, y) is `corner + x * right + y * down`: a direction one unit deep, or an
    /// offset from the eye if the camera is orthographic.
    Vec3f corner, right, down;
    bool orthographic = false;
    /// Two radii of the aperture, at right angles.
    Vec3f aperture_x, aperture_y;
    float focus_distance = 1;
};

/// Paths and the surfaces they hit, row for row.
struct Vertices {
    const Table<Path>& paths;
    const Table<Surface>& surfaces;
    const Table<Finish>* finishes;  ///< Null if the scene is all matte.
    int bounce;                     ///< The scatterings before these.
};

/// Where in its pixel a sample lies.
enum class PixelPattern {
    scrambled,  ///< Sobol points, different in each pixel.
    regular,    ///< The same in each pixel, starting with its centre.
};

enum class Branch { reflected, transmitted };

/// In a Whitted picture a lobe narrower than this mirrors, and a wider one only has highlights.
inline constexpr float whitted_mirror_alpha = 0.05f;

/// Appends a path for one sample of each pixel. Its slot is its row.
void start_paths(const Lens& lens, const Table<Pixel>& pixels, std::uint32_t sample,
                 std::uint32_t seed, PixelPattern pattern, Table<Path>& paths);

/// Works out where each path meets its triangle, and the normals there. `finishes` come as seen
/// from the front, and are turned to the side that the path came from. They and `tilts` may be
/// null.
void shape_surfaces(const Table<Path>& paths, const Table<Contact>& contacts,
                    const Table<Tilt>* tilts, Table<Surface>& surfaces, Table<Finish>* finishes);

/// Chooses a light and a way to it for each vertex. `lights` must not be empty.
void sample_lights(const Vertices& vertices, const Lights& lights, const Sky& sky,
                   Table<LightSample>& samples);

/// Evaluates each surface's BSDF towards its light sample.
void respond(const Vertices& vertices, const Table<LightSample>& samples,
             Table<Response>& responses);

/// Appends a shadow ray for each sample that carries light. With `mis`, the light is weighted for
/// sharing with scattered rays.
void connect(const Vertices& vertices, const Table<LightSample>& samples,
             const Table<Response>& responses, bool mis, Table<Shadow>& shadows);

/// Appends the paths that go on, in directions drawn from the BSDF. With `roulette`, dim ones may
/// end at random.
void scatter(const Vertices& vertices, bool roulette, Table<Path>& next);

/// Appends the paths of one of Whitted's two branches, as if every finish were smooth.
void split(const Vertices& vertices, Branch branch, Table<Path>& next);

/// Appends a cosine-weighted shadow ray for each surface, carrying white.
void probe_occlusion(const Vertices& vertices, float distance, Table<Shadow>& shadows);

/// Appends the light of sky and suns for the paths that escaped, weighted for sharing with
/// `lights`.
void gather_sky(const Vertices& vertices, const Lights& lights, const Sky& sky, Table<Gain>& gains);

/// Appends the light of each glow, weighted likewise.
void gather_glows(const Table<Glow>& glows, const Lights& lights, Table<Gain>& gains);

}  // namespace pluck::renderer
