#include <fmt/format.h>

#include <map>
#include <ranges>
#include <type_traits>

#include <pluck/error.hpp>
#include <pluck/internal/film_file.hpp>

#include "film/digest.hpp"

namespace pluck {
namespace {

/// Hashes values member by member, since padding holds anything. Structs are taken apart by
/// structured bindings: a new member then fails to compile here rather than going unnoticed.
class SceneDigest {
public:
    template <class... T>
    SceneDigest& add(const T&... values) {
        (add_one(values), ...);
        return *this;
    }

    std::string text() const { return fmt::format("{:016x}", digest_.value()); }

private:
    /// Numbers, vectors, colours and transforms, and lists of them: none has padding.
    template <class T>
    void add_one(const T& value) {
        if constexpr (std::ranges::contiguous_range<T>) {
            digest_.add_bytes(std::as_bytes(std::span(value)));
        } else {
            static_assert(std::is_trivially_copyable_v<T>);
            digest_.add_bytes(std::as_bytes(std::span(&value, 1)));
        }
    }

    template <class T>
    void add_one(const std::optional<T>& value) {
        add(value.has_value());
        if (value) add(*value);
    }

    /// An image that many materials share is read once.
    template <class T>
    void add_one(const std::shared_ptr<const T>& image) {
        const auto [entry, is_new] = images_.emplace(image.get(), images_.size());
        add(entry->second);
        if (is_new && image) add(*image);
    }

    void add_one(const Image& image) { add(image.width(), image.height(), image.values()); }

    void add_one(const ByteImage& image) {
        const auto& [width, height, rgba, has_alpha] = image;
        add(width, height, rgba, has_alpha);
    }

    void add_one(const Texture& texture) {
        const auto& [image, transform, wrap_u, wrap_v, nearest, channel] = texture;
        add(image, transform, wrap_u, wrap_v, nearest, channel);
    }

    void add_one(const Material& material) {
        const auto& [name, base_color, specular, metallic, transmission, roughness, ior, thin,
                     emission, opacity, alpha_cutoff, base_color_texture, specular_texture,
                     emission_texture, metallic_texture, roughness_texture, transmission_texture,
                     opacity_texture, normal_texture, normal_scale, bump_texture, bump_scale] =
            material;
        add(base_color, specular, metallic, transmission, roughness, ior, thin, emission, opacity,
            alpha_cutoff, base_color_texture, specular_texture, emission_texture, metallic_texture,
            roughness_texture, transmission_texture, opacity_texture, normal_texture, normal_scale,
            bump_texture, bump_scale);
    }

    void add_one(const Shape& shape) {
        const auto& [mesh, normals, uvs, colors, triangle_materials, material] = shape;
        add(mesh.origin(), mesh.vertices(), mesh.triangles(), normals, uvs, colors,
            triangle_materials, material);
    }

    void add_one(const MeshInstance& instance) {
        const auto& [mesh, transform] = instance;
        add(mesh, transform);
    }

    void add_one(const Light& light) {
        const auto& [type, intensity, position, direction, inner, outer, diameter] = light;
        add(type, intensity, position, direction, inner, outer, diameter);
    }

    void add_one(const Environment& environment) {
        const auto& [color, image, rotation] = environment;
        add(color, image, rotation);
    }

    void add_one(const Camera& camera) {
        const auto& [eye, look_at, up, fov, orthographic_height, aperture, focus, aspect] = camera;
        add(eye, look_at, up, fov, orthographic_height, aperture, focus);
    }

    renderer::Digest digest_;
    std::map<const void*, std::size_t> images_;
};

std::string scene_digest(const Scene& scene) {
    SceneDigest digest;
    const auto add_each = [&](const auto& list) {
        digest.add(list.size());
        for (const auto& item : list) digest.add(item);
    };
    add_each(scene.shapes);
    add_each(scene.instances);
    add_each(scene.materials);
    add_each(scene.lights);
    return digest.text();
}

/// Not the release, whose successors must resume its checkpoints. Whoever changes what a sample is
/// raises this, and lets `restore_film` accept the older one.
constexpr int sampling_revision = 1;

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    return line;
}

}  // namespace

std::string fingerprint(const Scene& scene, const Renderer& renderer) {
    const auto& [width, height, spp, integrator, max_bounces, seed, camera_changes, crop, clamp,
                 ao_distance, transparent, guides, tree] = renderer.options();
    std::string text;
    const auto line = [&](std::string_view key, const auto& value) {
        text += fmt::format("{} {}\n", key, value);
    };
    // Of several differences the first is reported, so causes come before their effects.
    line("sampling", sampling_revision);
    line("scene", scene_digest(scene));
    line("size", fmt::format("{}x{}", *width, *height));
    line("crop", fmt::format("{},{},{},{}", crop->x, crop->y, crop->width, crop->height));
    line("integrator", integrator == Integrator::path ? "path"
                       : integrator == Integrator::ao ? "ao"
                                                      : "whitted");
    line("environment", SceneDigest().add(scene.environment).text());
    line("camera", SceneDigest().add(renderer.camera()).text());
    line("max-bounces", *max_bounces);
    line("seed", seed);
    line("clamp", clamp ? fmt::format("{}", *clamp) : "none");
    line("ao-distance", *ao_distance);
    line("transparent", transparent);
    line("guides", guides);
    return text;
}

void check_fingerprint(std::string_view found, std::string_view expected, std::string_view name) {
    while (!found.empty() || !expected.empty()) {
        const std::string_view theirs = take_line(found), ours = take_line(expected);
        if (theirs == ours) continue;
        const std::string_view key = ours.substr(0, ours.find(' '));
        const bool is_hashed = key == "scene" || key == "environment" || key == "camera";
        if (key == "guides") {
            throw InputError(
                fmt::format("{} was made {} --guides, which --albedo, --normal and --depth imply",
                            name, theirs.ends_with("true") ? "with" : "without"));
        }
        throw InputError(is_hashed
                             ? fmt::format("{} is from another render: its {} differs", name, key)
                             : fmt::format("{} is from another render: it has {}, not {}", name,
                                           theirs.substr(0, 80), ours.substr(0, 80)));
    }
}

}  // namespace pluck
