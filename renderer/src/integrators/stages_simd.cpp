// Compiles the stages for each instruction set, and calls those of the one in use.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "integrators/stages_simd.cpp"
#include <hwy/foreach_target.h>

#include "integrators/light_stages_inl.hpp"
#include "integrators/path_stages_inl.hpp"
#include "integrators/surface_stage_inl.hpp"

#if HWY_ONCE
namespace pluck::renderer {

HWY_EXPORT(start_paths);
HWY_EXPORT(shape_surfaces);
HWY_EXPORT(sample_lights);
HWY_EXPORT(respond);
HWY_EXPORT(connect);
HWY_EXPORT(scatter);
HWY_EXPORT(split);
HWY_EXPORT(probe_occlusion);
HWY_EXPORT(gather_sky);
HWY_EXPORT(gather_glows);

void start_paths(const Lens& lens, const Table<Pixel>& pixels, std::uint32_t sample,
                 std::uint32_t seed, PixelPattern pattern, Table<Path>& paths) {
    HWY_DYNAMIC_DISPATCH(start_paths)(lens, pixels, sample, seed, pattern, paths);
}

void shape_surfaces(const Table<Path>& paths, const Table<Contact>& contacts,
                    const Table<Tilt>* tilts, Table<Surface>& surfaces, Table<Finish>* finishes) {
    HWY_DYNAMIC_DISPATCH(shape_surfaces)(paths, contacts, tilts, surfaces, finishes);
}

void sample_lights(const Vertices& vertices, const Lights& lights, const Sky& sky,
                   Table<LightSample>& samples) {
    HWY_DYNAMIC_DISPATCH(sample_lights)(vertices, lights, sky, samples);
}

void respond(const Vertices& vertices, const Table<LightSample>& samples,
             Table<Response>& responses) {
    HWY_DYNAMIC_DISPATCH(respond)(vertices, samples, responses);
}

void connect(const Vertices& vertices, const Table<LightSample>& samples,
             const Table<Response>& responses, bool mis, Table<Shadow>& shadows) {
    HWY_DYNAMIC_DISPATCH(connect)(vertices, samples, responses, mis, shadows);
}

void scatter(const Vertices& vertices, bool roulette, Table<Path>& next) {
    HWY_DYNAMIC_DISPATCH(scatter)(vertices, roulette, next);
}

void split(const Vertices& vertices, Branch branch, Table<Path>& next) {
    HWY_DYNAMIC_DISPATCH(split)(vertices, branch, next);
}

void probe_occlusion(const Vertices& vertices, float distance, Table<Shadow>& shadows) {
    HWY_DYNAMIC_DISPATCH(probe_occlusion)(vertices, distance, shadows);
}

void gather_sky(const Vertices& vertices, const Lights& lights, const Sky& sky,
                Table<Gain>& gains) {
    HWY_DYNAMIC_DISPATCH(gather_sky)(vertices, lights, sky, gains);
}

void gather_glows(const Table<Glow>& glows, const Lights& lights, Table<Gain>& gains) {
    HWY_DYNAMIC_DISPATCH(gather_glows)(glows, lights, gains);
}

}  // namespace pluck::renderer
#endif
