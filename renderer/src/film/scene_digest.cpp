#include "film/scene_digest.hpp"

#include <map>
#include <ranges>
#include <type_traits>
#include <utility>
#include <variant>

#include "film/digest.hpp"
#include "film/face_materials.hpp"

namespace pluck::renderer {
namespace {

/// What release 1.0 made of a material from a glTF file, if that differs in more than textures.
std::optional<Material> as_first_released(const Material& material) {
    // In place of glTF's default material it had its own.
    const auto* model = std::get_if<MetallicRoughness>(&material.bsdf);
    if (model && !model->specular_strength && material.backface == Backface::culled &&
        material.metallic == 1 && material.roughness == 1) {
        return Material{};
    }
    // With the texture of a second set of coordinates, it left out the emission.
    if (material.emission_texture.uv_set == 0 || material.emission == Rgb{}) return std::nullopt;
    Material dark = material;
    dark.emission = {};
    return dark;
}

/// Hashes values member by member, since padding holds anything. Structs are taken apart by
/// structured bindings: a new member then fails to compile here rather than going unnoticed. It
/// belongs in `add_newer`.
class SceneHasher {
public:
    template <class... T>
    void add(const T&... values) {
        (add_one(values), ...);
    }

    template <class T>
    void add_list(const std::vector<T>& list) {
        add(list.size());
        for (const T& item : list) add(item);
    }

    /// Returns the hash of release 1.0's members.
    std::uint64_t add_contents(const Scene& scene) {
        add_list(scene.shapes);
        add_list(scene.instances);
        add_list(scene.materials);
        add_list(scene.lights);
        const std::uint64_t hash = take_original();
        const std::optional<Scene> plain = without_face_materials(scene);
        if (!plain) return hash;
        add_newer(hash);
        return add_contents(*plain);
    }

    /// The hash of release 1.0's members since the last call.
    std::uint64_t take_original() { return std::exchange(original_, {}).digest.value(); }
    std::uint64_t newer() const { return newer_.digest.value(); }

private:
    struct Stream {
        Digest digest;
        std::map<const void*, std::size_t> images;
    };

    /// For members that release 1.0 did not have.
    template <class... T>
    void add_newer(const T&... values) {
        Stream* const outer = std::exchange(current_, &newer_);
        add(values...);
        current_ = outer;
    }

    /// Numbers, vectors, colours and transforms, and lists of them: none has padding.
    template <class T>
    void add_one(const T& value) {
        if constexpr (std::ranges::contiguous_range<T>) {
            current_->digest.add_bytes(std::as_bytes(std::span(value)));
        } else {
            static_assert(std::is_trivially_copyable_v<T>);
            current_->digest.add_bytes(std::as_bytes(std::span(&value, 1)));
        }
    }

    template <class T>
    void add_one(const std::optional<T>& value) {
        add(value.has_value());
        if (value) add(*value);
    }

    /// An image or a material that many materials share is read once.
    template <class T>
    void add_one(const std::shared_ptr<const T>& image) {
        auto& images = current_->images;
        const auto [entry, is_new] = images.emplace(image.get(), images.size());
        add(entry->second);
        if (is_new && image) add(*image);
    }

    void add_one(const Image& image) { add(image.width(), image.height(), image.values()); }

    void add_one(const ByteImage& image) {
        const auto& [width, height, rgba, has_alpha, rgba16, rgba_float] = image;
        add(width, height, rgba, has_alpha);
        add_newer(rgba16, rgba_float);
    }

    void add_one(const Texture& texture) {
        // Release 1.0 left out the textures of a second set of coordinates.
        if (current_ == &original_ && texture.uv_set != 0) {
            add(Texture{});
            return add_newer(texture);
        }
        const auto& [image, transform, wrap_u, wrap_v, nearest, channel, by_luminance, encoding,
                     uv_set, mipmaps] = texture;
        add(image, transform, wrap_u, wrap_v, nearest, channel);
        add_newer(by_luminance, encoding, uv_set, mipmaps);
    }

    template <class T>
    void add_one(const Textured<T>& input) {
        add(input.value, input.texture);
    }

    void add_one(const Bsdf& bsdf) {
        add(bsdf.index());
        std::visit([this](const auto& model) { this->add(model); }, bsdf);
    }

    void add_one(const MetallicRoughness& model) {
        const auto& [specular_strength] = model;
        add(specular_strength);
    }

    void add_one(const Dielectric& model) {
        const auto& [reflectance] = model;
        add(reflectance);
    }

    void add_one(const Plastic& model) {
        const auto& [reflectance, nonlinear] = model;
        add(reflectance, nonlinear);
    }

    void add_one(const Principled& model) {
        const auto& [anisotropic, tint, sheen, sheen_tint, flatness, clearcoat, gloss] = model;
        add(anisotropic, tint, sheen, sheen_tint, flatness, clearcoat, gloss);
    }

    void add_one(const Unlit&) {}

    void add_one(const Blend& model) {
        const auto& [first, second, weight] = model;
        add(first, second, weight);
    }

    void add_one(const Microfacets& microfacets) {
        const auto& [distribution, keep_energy, alpha, anisotropy] = microfacets;
        const auto& [strength, rotation, texture] = anisotropy;
        add(distribution, keep_energy, alpha.has_value(), strength, rotation, texture);
        if (alpha) add(alpha->u, alpha->v);
    }

    void add_one(const Clearcoat& clearcoat) {
        const auto& [weight, roughness, normal_texture, normal_scale] = clearcoat;
        add(weight, roughness, normal_texture, normal_scale);
    }

    void add_one(const Sheen& sheen) {
        const auto& [color, roughness] = sheen;
        add(color, roughness);
    }

    void add_one(const Material& material) {
        if (const auto then = as_first_released(material); then && current_ == &original_) {
            add(*then);
            return add_newer(material);
        }
        const auto& [name, base_color, specular, metallic, transmission, roughness, ior, thin,
                     emission, opacity, alpha_cutoff, base_color_texture, specular_texture,
                     emission_texture, metallic_texture, roughness_texture, transmission_texture,
                     opacity_texture, normal_texture, normal_scale, bump_texture, bump_scale,
                     normal_mapping, bsdf, microfacets, clearcoat, sheen, absorption, backface,
                     back] = material;
        add(base_color, specular, metallic, transmission, roughness, ior, thin, emission, opacity,
            alpha_cutoff, base_color_texture, specular_texture, emission_texture, metallic_texture,
            roughness_texture, transmission_texture, opacity_texture, normal_texture, normal_scale,
            bump_texture, bump_scale);
        add_newer(normal_mapping, bsdf, microfacets, clearcoat, sheen, absorption, backface, back);
    }

    void add_one(const Shape& shape) {
        const auto& [mesh, normals, uvs, colors, triangle_materials, material, tangents, second_uvs,
                     alphas] = shape;
        add(mesh.origin(), mesh.vertices(), mesh.triangles(), normals, uvs, colors,
            triangle_materials, material);
        add_newer(tangents, second_uvs, alphas);
    }

    void add_one(const MeshInstance& instance) {
        const auto& [mesh, transform] = instance;
        add(mesh, transform);
    }

    void add_one(const Light& light) {
        const auto& [type, intensity, position, direction, inner, outer, diameter, range, falloff,
                     visible] = light;
        add(type, intensity, position, direction, inner, outer, diameter);
        add_newer(range, falloff, visible);
    }

    void add_one(const Environment& environment) {
        const auto& [color, image, rotation, orientation] = environment;
        add(color, image, rotation);
        add_newer(orientation);
    }

    void add_one(const Camera& camera) {
        const auto& [eye, look_at, up, fov, orthographic_height, aperture, focus, aspect, near_clip,
                     mirrored] = camera;
        add(eye, look_at, up, fov, orthographic_height, aperture, focus);
        add_newer(near_clip, mirrored);
    }

    Stream original_, newer_;
    Stream* current_ = &original_;
};

}  // namespace

SceneDigests digest_scene(const Scene& scene, const Camera& camera) {
    SceneHasher hasher;
    SceneDigests digests{};
    digests.scene = hasher.add_contents(scene);
    hasher.add(scene.environment);
    digests.environment = hasher.take_original();
    hasher.add(camera);
    digests.camera = hasher.take_original();
    digests.shading = hasher.newer();
    return digests;
}

}  // namespace pluck::renderer
