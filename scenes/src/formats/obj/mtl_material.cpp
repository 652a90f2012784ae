// From MTL's Phong model and its extensions to Pluck's material.
#include <cmath>

#include <pluck/accel/vec.hpp>

#include "formats/obj/mtl.hpp"

namespace pluck::scenes {
namespace {

constexpr Rgb mtl_white{1, 1, 1};
/// The highest F0 of common dielectrics.
constexpr float max_coat = 0.08f;

float unit_range(double value) {
    return static_cast<float>(std::clamp(value, 0.0, 1.0));
}

Rgb reflectance(const double (&color)[3]) {
    return {unit_range(color[0]), unit_range(color[1]), unit_range(color[2])};
}

/// Scaled down, if need be, until no channel is above `limit`.
Rgb at_most(Rgb color, float limit) {
    return max_component(color) > limit ? color * (limit / max_component(color)) : color;
}

/// Phong's exponent as a microfacet width (Walter et al., 2007). 1000 ends MTL's scale: a mirror.
float roughness_of_exponent(double exponent) {
    return exponent >= 1000 ? 0 : unit_range(std::pow(2 / (std::max(exponent, 0.0) + 2), 0.25));
}

bool has_clear_texels(const ByteImage& image) {
    for (std::size_t i = 3; image.has_alpha && i < image.rgba.size(); i += 4) {
        if (image.rgba[i] < 128) return true;
    }
    return false;
}

/// Blender and others name a normal map as "bump". Its mean is close to (128, 128, 255).
bool looks_like_normals(const ByteImage& image) {
    Vec3d sum;
    for (std::size_t i = 0; i < image.rgba.size(); i += 4) {
        sum += Vec3d(Vec3<std::uint8_t>{image.rgba[i], image.rgba[i + 1], image.rgba[i + 2]});
    }
    const Vec3d mean = sum * (4.0 / image.rgba.size());
    return std::abs(mean.x - 128) < 32 && std::abs(mean.y - 128) < 32 && mean.z > 192;
}

class MtlMapping {
public:
    MtlMapping(const MtlEntry& entry, LoadContext& context)
        : entry_(entry), mtl_(entry.values), context_(context) {}

    Material map() && {
        material_.name = entry_.name;
        map_diffuse();
        map_emission();
        map_relief();
        const bool is_glass = map_glass();
        if (entry_.has("Pr") || entry_.has("Pm") || entry_.has("map_Pr") || entry_.has("map_Pm")) {
            map_metallic_roughness();
        } else if (!is_glass) {
            map_highlight();
        }
        if (!is_glass) map_opacity();
        return std::move(material_);
    }

private:
    int illum() const { return entry_.has("illum") ? mtl_.illum : 2; }

    float phong_roughness(float fallback) const {
        return entry_.has("Ns") ? roughness_of_exponent(mtl_.shininess) : fallback;
    }

    Texture texture(std::string_view keyword, const std::string& name,
                    const tinyobj::texture_option_t& options, TextureUse use = TextureUse::raw) {
        const auto place = entry_.places.find(keyword);
        if (place == entry_.places.end()) return {};
        const bool is_by_library = context_.find(entry_.folder, name).has_value();
        Texture texture{context_.texture(is_by_library ? entry_.folder : entry_.model_folder, name,
                                         place->second, use)};
        // The options are for a v that runs upwards.
        const Vec3f scale(Vec3d{options.scale[0], options.scale[1]});
        const Vec3f offset(Vec3d{options.origin_offset[0], options.origin_offset[1]});
        texture.transform = {{scale.x, 0}, {0, scale.y}, {offset.x, 1 - scale.y - offset.y}};
        texture.wrap_u = texture.wrap_v = options.clamp ? Wrap::clamp : Wrap::repeat;
        texture.channel = options.imfchan == 'g' ? 1 : options.imfchan == 'b' ? 2 : 0;
        return texture;
    }

    /// Exporters write black, or nothing, for a colour that a texture replaces.
    static Rgb factor(Rgb color, const Texture& texture) {
        return texture && color == Rgb{} ? mtl_white : color;
    }

    void map_diffuse() {
        const Texture& texture = material_.base_color_texture =
            this->texture("map_Kd", mtl_.diffuse_texname, mtl_.diffuse_texopt, TextureUse::color);
        const Rgb color = entry_.has("Kd") ? reflectance(mtl_.diffuse) : Rgb{};
        const bool is_unknown =
            !texture && color == Rgb{} && (entry_.has("map_Kd") || !entry_.has("Kd"));
        if (!is_unknown) material_.base_color = factor(color, texture);
    }

    void map_emission() {
        material_.emission_texture =
            texture("map_Ke", mtl_.emissive_texname, mtl_.emissive_texopt, TextureUse::color);
        const auto [r, g, b] =
            Vec3f(max(Vec3d{mtl_.emission[0], mtl_.emission[1], mtl_.emission[2]}, {}));
        material_.emission = factor({r, g, b}, material_.emission_texture);
    }

    void map_relief() {
        material_.normal_texture = texture("norm", mtl_.normal_texname, mtl_.normal_texopt);
        material_.normal_scale = static_cast<float>(mtl_.normal_texopt.bump_multiplier);
        const Texture bump = texture("bump", mtl_.bump_texname, mtl_.bump_texopt);
        if (!bump || material_.normal_texture) return;
        const bool is_normals = looks_like_normals(*bump.image);
        (is_normals ? material_.normal_texture : material_.bump_texture) = bump;
        (is_normals ? material_.normal_scale : material_.bump_scale) =
            static_cast<float>(mtl_.bump_texopt.bump_multiplier);
    }

    /// Maya gives illum 4 to every material, so that needs a second sign of being glass.
    bool map_glass() {
        const Rgb filter = reflectance(mtl_.transmittance);
        const bool is_tinted = filter != Rgb{} && filter != mtl_white;
        const bool is_sheet = illum() == 4 || illum() == 9;
        const bool refracts = illum() == 6 || illum() == 7 ||
                              (is_sheet && mtl_.ior > 1 && material_.base_color == Rgb{});
        if (!refracts && !(is_sheet && is_tinted)) return false;
        material_.transmission = 1;
        material_.thin = !refracts || (entry_.has("Ni") && mtl_.ior <= 1);
        if (mtl_.ior > 1) material_.ior = static_cast<float>(std::min(mtl_.ior, 10.0));
        // Programs disagree on whether Tf is what passes or what is stopped; its hue is safe.
        material_.base_color = is_tinted ? filter / max_component(filter) : mtl_white;
        material_.roughness = 0;
        return true;
    }

    void map_highlight() {
        if (illum() < 2) return;
        const Texture map =
            texture("map_Ks", mtl_.specular_texname, mtl_.specular_texopt, TextureUse::color);
        const Rgb specular = factor(reflectance(mtl_.specular), map);
        const bool mirrors = illum() == 3 || illum() == 5 || illum() == 8;
        const float strength = max_component(specular);
        const float diffuse = entry_.has("Kd") || material_.base_color_texture
                                  ? max_component(material_.base_color)
                                  : 0;
        material_.roughness = phong_roughness(mirrors ? 0 : material_.roughness);
        if (diffuse < strength / 10 && (mirrors || strength > 0.5f)) {
            material_.metallic = 1;
            material_.base_color = specular;
            material_.base_color_texture = map;
        } else {
            material_.specular = mirrors ? specular : at_most(specular, max_coat);
            material_.specular_texture = map;
        }
    }

    void map_metallic_roughness() {
        Material& m = material_;
        m.roughness_texture = texture("map_Pr", mtl_.roughness_texname, mtl_.roughness_texopt);
        m.metallic_texture = texture("map_Pm", mtl_.metallic_texname, mtl_.metallic_texopt);
        m.roughness = m.roughness_texture ? 1
                      : entry_.has("Pr")  ? unit_range(mtl_.roughness)
                                          : phong_roughness(m.roughness);
        m.metallic = m.metallic_texture ? 1 : unit_range(mtl_.metallic);
        m.specular = (entry_.has("Ks") ? reflectance(mtl_.specular) : mtl_white / 2) * max_coat;
    }

    void map_opacity() {
        // A lone "Tr 1" comes from programs that mean opacity by it.
        if (entry_.has("d") || mtl_.dissolve > 0) material_.opacity = unit_range(mtl_.dissolve);
        Texture mask = texture("map_d", mtl_.alpha_texname, mtl_.alpha_texopt);
        const Texture& color = material_.base_color_texture;
        if (mask) {
            if (mtl_.alpha_texopt.imfchan == 'm' && has_clear_texels(*mask.image)) mask.channel = 3;
            // With its alpha all opaque, a colour picture is no mask.
            const bool is_color =
                mask.image == color.image || (color && mtl_.alpha_texname == mtl_.diffuse_texname);
            if (is_color && mask.image->has_alpha) mask.channel = 3;
            material_.opacity_texture = mask;
        } else if (color && has_clear_texels(*color.image)) {
            material_.opacity_texture = color;
            material_.opacity_texture.channel = 3;
            if (material_.opacity == 1) material_.alpha_cutoff = 0.5f;
        }
        if (material_.opacity == 0) {
            context_.warn(entry_.places.at("d") + ": \"d 0\" makes the material invisible");
        }
    }

    const MtlEntry& entry_;
    const tinyobj::material_t& mtl_;
    LoadContext& context_;
    Material material_;
};

}  // namespace

Material to_material(const MtlEntry& entry, LoadContext& context) {
    return MtlMapping(entry, context).map();
}

}  // namespace pluck::scenes
