// From MTL's Phong model and its extensions to Pluck's material.
#include <cstddef>
#include <limits>

#include <pluck/accel/vec.hpp>

#include "formats/common/phong.hpp"
#include "formats/obj/mtl.hpp"

namespace pluck::scenes {
namespace {

constexpr Rgb mtl_white{1, 1, 1};

Rgb reflectance(const double (&color)[3]) {
    return {unit_range(color[0]), unit_range(color[1]), unit_range(color[2])};
}

bool is_grey(const ByteImage& image) {
    for (std::size_t i = 0; i < image.rgba.size(); i += 4) {
        if (image.rgba[i] != image.rgba[i + 1] || image.rgba[i] != image.rgba[i + 2]) return false;
    }
    return true;
}

/// For a texture of one number, which is its luminance unless "-imfchan" says otherwise.
Texture with_channel(Texture texture, char name) {
    if (!texture || name == 'r' || name == 'g' || name == 'b') return texture;
    if (name == 'm' && texture.image->has_alpha) {
        texture.channel = alpha_channel;
    } else {
        texture.luminance = !is_grey(*texture.image);
    }
    return texture;
}

class MtlMapping {
public:
    MtlMapping(const MtlEntry& entry, LoadContext& context, RemappedImages& remapped)
        : entry_(entry), mtl_(entry.values), context_(context), remapped_(remapped) {}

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
        map_layers();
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
        texture.transform =
            upward_uv_transform({float(options.scale[0]), float(options.scale[1])},
                                {float(options.origin_offset[0]), float(options.origin_offset[1])});
        texture.wrap_u = texture.wrap_v = options.clamp ? Wrap::clamp : Wrap::repeat;
        texture.channel = options.imfchan == 'g' ? 1 : options.imfchan == 'b' ? 2 : 0;
        if (!texture || (options.brightness == 0 && options.contrast == 1)) return texture;

        const bool is_unbounded = keyword == "bump" || keyword == "map_Ke";
        const auto image =
            remapped_.get(texture.image, {float(options.brightness), float(options.contrast),
                                          is_unbounded ? std::numeric_limits<float>::max() : 1, use,
                                          options.imfchan == 'm'});
        if (image) texture.image = image;
        if (!image)
            context_.warn(place->second + ": -mm is ignored, since too many textures have it");
        return texture;
    }

    Texture scalar_texture(std::string_view keyword, const std::string& name,
                           const tinyobj::texture_option_t& options) {
        return with_channel(texture(keyword, name, options), options.imfchan);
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
        const auto scale = static_cast<float>(mtl_.bump_texopt.bump_multiplier);
        if (looks_like_normals(*bump.image)) {
            material_.normal_texture = bump;
            material_.normal_scale = scale;
        } else {
            material_.bump_texture = with_channel(bump, mtl_.bump_texopt.imfchan);
            material_.bump_scale = scale;
        }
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
            material_.specular = mirrors ? specular : at_most(specular, max_dielectric_f0);
            material_.specular_texture = map;
        }
    }

    void map_metallic_roughness() {
        Material& m = material_;
        m.roughness_texture =
            scalar_texture("map_Pr", mtl_.roughness_texname, mtl_.roughness_texopt);
        m.metallic_texture = scalar_texture("map_Pm", mtl_.metallic_texname, mtl_.metallic_texopt);
        m.roughness = m.roughness_texture ? 1
                      : entry_.has("Pr")  ? unit_range(mtl_.roughness)
                                          : phong_roughness(m.roughness);
        m.metallic = m.metallic_texture ? 1 : unit_range(mtl_.metallic);
        m.specular =
            (entry_.has("Ks") ? reflectance(mtl_.specular) : mtl_white / 2) * max_dielectric_f0;
    }

    void map_layers() {
        if (mtl_.clearcoat_thickness > 0) {
            material_.clearcoat.weight.value = unit_range(mtl_.clearcoat_thickness);
            material_.clearcoat.roughness.value = unit_range(mtl_.clearcoat_roughness);
        }
        Texture sheen = texture("map_Ps", mtl_.sheen_texname, mtl_.sheen_texopt);
        sheen.encoding = Texture::Encoding::linear;
        if (sheen || mtl_.sheen > 0) {
            // MTL has no roughness for it.
            material_.sheen = {{mtl_white * (sheen ? 1 : unit_range(mtl_.sheen)), sheen}, {0.5f}};
        }
        if (mtl_.anisotropy > 0) {
            material_.microfacets.anisotropy = {unit_range(mtl_.anisotropy),
                                                float(360 * mtl_.anisotropy_rotation)};
        }
    }

    void map_opacity() {
        // A lone "Tr 1" comes from programs that mean opacity by it.
        if (entry_.has("d") || mtl_.dissolve > 0) material_.opacity = unit_range(mtl_.dissolve);
        Texture mask = scalar_texture("map_d", mtl_.alpha_texname, mtl_.alpha_texopt);
        const Texture& color = material_.base_color_texture;
        if (mask && mtl_.alpha_texopt.imfchan == unnamed_channel) {
            // With its alpha all opaque, a colour picture is no mask.
            const bool is_color =
                mask.image == color.image || (color && mtl_.alpha_texname == mtl_.diffuse_texname);
            if (has_clear_texels(*mask.image) || (is_color && mask.image->has_alpha)) {
                mask.channel = alpha_channel;
                mask.luminance = false;
            }
        }
        // Luminance overrides the channel, which stays as the checkpoints of release 1.0 hash it.
        if (mask && mtl_.alpha_texopt.imfchan == 'l' && mask.image->has_alpha &&
            mtl_.alpha_texname == mtl_.diffuse_texname) {
            mask.channel = alpha_channel;
            mask.luminance = true;
        }
        if (mask) {
            material_.opacity_texture = mask;
        } else {
            cut_out_clear_texels(material_);
        }
        if (material_.opacity == 0) {
            context_.warn(entry_.places.at("d") + ": \"d 0\" makes the material invisible");
        }
    }

    const MtlEntry& entry_;
    const tinyobj::material_t& mtl_;
    LoadContext& context_;
    RemappedImages& remapped_;
    Material material_;
};

}  // namespace

Material to_material(const MtlEntry& entry, LoadContext& context, RemappedImages& remapped) {
    return MtlMapping(entry, context, remapped).map();
}

}  // namespace pluck::scenes
