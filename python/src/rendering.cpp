#include <nanobind/stl/array.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <utility>

#include <pluck/internal/environment_override.hpp>
#include <pluck/internal/passes.hpp>
#include <pluck/renderer/denoise.hpp>
#include <pluck/scenes/load.hpp>

#include "arrays.hpp"
#include "images.hpp"
#include "threads.hpp"

namespace pluck::python {
namespace {

// Sets a member from the entry of that name, if there is one. The package has checked them all.
template <class T>
void take(const nb::dict& entries, const char* name, T& member) {
    if (!entries.contains(name)) return;
    const nb::object value = entries[name];
    if constexpr (std::is_enum_v<T>) {
        member = static_cast<T>(nb::cast<int>(value));
    } else if constexpr (std::is_same_v<T, Vec3d> || std::is_same_v<T, Rgb>) {
        const auto [x, y, z] = nb::cast<std::array<double, 3>>(value);
        member = T(x, y, z);
    } else {
        member = nb::cast<T>(value);
    }
}

template <class T>
void take(const nb::dict& entries, const char* name, std::optional<T>& member) {
    if (entries.contains(name)) take(entries, name, member.emplace());
}

RenderOptions to_options(const nb::dict& entries) {
    RenderOptions options;
    take(entries, "width", options.width);
    take(entries, "height", options.height);
    take(entries, "spp", options.spp);
    take(entries, "integrator", options.integrator);
    take(entries, "max_bounces", options.max_bounces);
    take(entries, "seed", options.seed);
    take(entries, "eye", options.camera.eye);
    take(entries, "look_at", options.camera.look_at);
    take(entries, "up", options.camera.up);
    take(entries, "fov", options.camera.fov);
    take(entries, "orthographic_height", options.camera.orthographic_height);
    take(entries, "aperture", options.camera.aperture);
    take(entries, "focus_distance", options.camera.focus_distance);
    take(entries, "clamp", options.clamp);
    take(entries, "ao_distance", options.ao_distance);
    take(entries, "transparent", options.transparent);
    take(entries, "guides", options.guides);
    take(entries, "view", options.view);
    take(entries, "lights", options.lights);
    take(entries, "ground", options.ground);
    take(entries, "filter", options.filter);
    take(entries, "guiding", options.guiding);
    take(entries, "noise", options.noise);
    take(entries, "denoise", options.denoiser);
    return options;
}

// A scene that is first put together and then rendered, and keeps its tree between renders.
class Stage {
public:
    Stage() { scene_->kind = SceneKind::model; }

    nb::list load(const nb::bytes& name, const SceneParameters& parameters) {
        const std::filesystem::path file = to_path(name);
        without_gil([&] { *scene_ = load_scene(file, parameters); });
        return to_texts(scene_->warnings);
    }

    std::size_t add_shape(const Mesh& mesh, const nb::dict& entries, nb::handle normal_array,
                          nb::handle color_array) {
        Material& material = scene_->materials.emplace_back();
        take(entries, "color", material.base_color);
        take(entries, "specular", material.specular);
        take(entries, "roughness", material.roughness);
        take(entries, "metallic", material.metallic);
        take(entries, "transmission", material.transmission);
        take(entries, "ior", material.ior);
        take(entries, "emission", material.emission);
        take(entries, "opacity", material.opacity);
        const auto normals = values_of<Vec3f>(normal_array, Dtype::float32);
        const auto colors = values_of<Rgb>(color_array, Dtype::float32);
        scene_->shapes.push_back(
            {.mesh = mesh,
             .normals = {normals.begin(), normals.end()},
             .colors = {colors.begin(), colors.end()},
             .material = static_cast<std::uint32_t>(scene_->materials.size() - 1)});
        return scene_->shapes.size() - 1;
    }

    nb::list part_names() const { return to_texts(scene_->part_names); }

    void add_instance(std::uint32_t shape, nb::handle matrix) {
        const Operand pose(matrix, "pose", Item::matrix);
        pose.require_axes(0, "one 4x4 matrix");
        scene_->instances.push_back({shape, pose.transform(0)});
    }

    void set_environment(const nb::dict& entries) {
        scenes::EnvironmentOverride changes;
        take(entries, "color", changes.color);
        if (entries.contains("sky")) changes.sky.emplace();
        if (entries.contains("file")) changes.file = to_path(nb::cast<nb::bytes>(entries["file"]));
        without_gil([&] { return scenes::override_environment(*scene_, changes); });
    }

    Renderer renderer(const RenderOptions& options) {
        std::unique_lock lock(mutex_);
        if (!first_) return first_.emplace(scene_, options);
        lock.unlock();
        return first_->with_options(options);
    }

private:
    std::shared_ptr<Scene> scene_ = std::make_shared<Scene>();
    std::mutex mutex_;
    std::optional<Renderer> first_;
};

// As `pluck::render`, in passes that can be watched and stopped.
Film fill_film(const Renderer& renderer, std::atomic<double>& share,
               const std::atomic<bool>& stop) {
    Film film = renderer.make_film();
    std::vector<std::size_t> tiles(film.tile_count());
    std::iota(tiles.begin(), tiles.end(), 0);
    const PassPlan plan{.tiles = tiles,
                        .spp = *renderer.options().spp,
                        .noise = noise_target(renderer),
                        .progress = [&](double done, int) { share = done; },
                        .interrupt = &stop};
    render_in_passes(film, plan, [&](auto open_tiles, int spp, const RenderControl& control) {
        return renderer.render(film, open_tiles, spp, control);
    });
    return film;
}

// The colour, and with guides the albedo, normal, depth and parts.
nb::list render_stage(Stage& stage, const nb::dict& entries, const nb::callable& progress) {
    const RenderOptions options = to_options(entries);
    std::vector<Image> layers;
    std::vector<std::uint32_t> parts;
    std::atomic<double> share = 0;
    std::atomic<bool> stop = false;
    const auto work = [&] {
        if (options.denoiser) resolve_denoiser(*options.denoiser);
        const Renderer renderer = stage.renderer(options);
        const Film film = fill_film(renderer, share, stop);
        if (stop) return;
        layers.push_back(options.denoiser ? denoise(film, *options.denoiser) : film.image());
        if (!options.guides) return;
        for (const Layer layer : {Layer::albedo, Layer::normal, Layer::depth}) {
            layers.push_back(film.image(layer));
        }
        parts = renderer.part_ids();
    };
    supervise(work, [&] { progress(share.load()); }, [&] { stop = true; });
    nb::list arrays;
    for (Image& layer : layers) arrays.append(to_array(std::move(layer)));
    if (options.guides) {
        const Output<std::int32_t> ids({parts.size()});
        std::ranges::transform(parts, &ids[0], to_id);
        arrays.append(ids.result());
    }
    return arrays;
}

}  // namespace

void bind_rendering(nb::module_& module) {
    nb::class_<Stage>(module, "Stage")
        .def(nb::init())
        .def("load", &Stage::load)
        .def("part_names", &Stage::part_names)
        .def("add_shape", &Stage::add_shape)
        .def("add_instance", &Stage::add_instance)
        .def("set_environment", &Stage::set_environment);
    define(module, "render", render_stage);
}

}  // namespace pluck::python
