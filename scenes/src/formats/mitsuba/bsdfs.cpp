#include "formats/mitsuba/bsdfs.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "formats/mitsuba/surface_bsdfs.hpp"
#include "formats/mitsuba/xml/element.hpp"
#include "scene/material_parts.hpp"

namespace pluck::mitsuba {
namespace {

/// Applies `change` to each part that is no blend, on the back as well.
Material with_each_surface(Material material, const std::function<void(Material&)>& change) {
    const auto replace = [&](std::shared_ptr<const Material>& part) {
        if (part) part = std::make_shared<const Material>(with_each_surface(*part, change));
    };
    replace(material.back);
    if (auto* blend = std::get_if<Blend>(&material.bsdf)) {
        replace(blend->first);
        replace(blend->second);
    } else {
        change(material);
    }
    return material;
}

void check_parts(const Material& material, const Plugin& bsdf) {
    if (scenes::count_parts(material) > Material::max_parts) bsdf.fail(scenes::too_many_parts);
}

}  // namespace

const ShapeMaterial& Bsdfs::read(const Plugin& bsdf) {
    if (const auto known = cache_.find(&bsdf); known != cache_.end()) return known->second;
    ShapeMaterial result{material_of(bsdf)};
    check_parts(result.material, bsdf);
    if (!bsdf.id.empty()) result.material.name = bsdf.id;
    bsdf.ignore({"ensure_energy_conservation"});
    textures_.inputs.warn_of_unused(bsdf);

    for (const Property& property : bsdf.properties) {
        if (const auto nested = cache_.find(property.plugin("bsdf")); nested != cache_.end()) {
            result.needs_uvs |= nested->second.needs_uvs;
            result.needs_vertex_colors |= nested->second.needs_vertex_colors;
        } else if (const Plugin* texture = property.plugin("texture")) {
            const bool per_vertex = is_vertex_color(*texture);
            result.needs_uvs |= !per_vertex;
            result.needs_vertex_colors |= per_vertex && is_base_color(bsdf, property.name);
        }
    }
    return cache_[&bsdf] = std::move(result);
}

Material Bsdfs::material_of(const Plugin& bsdf) {
    const std::string& type = bsdf.type;
    if (type == "twosided") return two_sided(bsdf);
    if (type == "mask") return masked(bsdf);
    if (type == "blendbsdf") return blended(bsdf);
    if (type == "mixturebsdf") return mixed(bsdf);
    if (type == "bumpmap" || type == "bump" || type == "normalmap") return perturbed(bsdf);
    if (type == "coating" || type == "roughcoating") return coated(bsdf);
    if (std::optional<Material> exact = read_exact_bsdf(bsdf, textures_)) return std::move(*exact);
    return read_approximated_bsdf(bsdf, textures_);
}

Material Bsdfs::nested_material(const Plugin& bsdf) {
    const Plugin* nested = bsdf.child("bsdf");
    if (!nested) bsdf.fail("needs a <bsdf> within it");
    return read(*nested).material;
}

Material Bsdfs::two_sided(const Plugin& bsdf) {
    const std::vector<const Plugin*> sides = bsdf.children("bsdf");
    if (sides.empty() || sides.size() > 2) bsdf.fail("needs one <bsdf> or two within it");
    Material front = with_each_surface(read(*sides[0]).material,
                                       [](Material& part) { part.backface = Backface::scatters; });
    if (sides.size() == 2) front.back = std::make_shared<const Material>(read(*sides[1]).material);
    return front;
}

Material Bsdfs::masked(const Plugin& bsdf) {
    Material material = nested_material(bsdf);
    const Textured<float> opacity = textures_.fraction(bsdf, "opacity", 0.5f);
    // A material has room for one texture of opacity, and a blend's multiplies its parts'.
    if (opacity.texture && material.opacity_texture)
        material = blend_material(material, material, {});
    material.opacity *= opacity.value;
    if (opacity.texture) material.opacity_texture = opacity.texture;
    return material;
}

Material Bsdfs::blended(const Plugin& bsdf) {
    const std::vector<const Plugin*> parts = bsdf.children("bsdf");
    if (parts.size() != 2) bsdf.fail("needs two <bsdf>s within it");
    const Material& first = read(*parts[0]).material;
    const Material& second = read(*parts[1]).material;
    return blend_material(first, second, textures_.fraction(bsdf, "weight", 0.5f));
}

Material Bsdfs::mixed(const Plugin& bsdf) {
    const std::vector<const Plugin*> parts = bsdf.children("bsdf");
    const Property& list = bsdf.at("weights");
    const std::vector<double> weights = parse_numbers(list.string(), list.place);
    if (parts.empty() || weights.size() != parts.size() || std::ranges::min(weights) < 0) {
        list.fail("must have a number, not negative, for each <bsdf>");
    }
    Material mixture = read(*parts[0]).material;
    double sum = weights[0];
    for (std::size_t i = 1; i < parts.size(); ++i) {
        if (weights[i] == 0) continue;
        sum += weights[i];
        mixture = blend_material(std::move(mixture), read(*parts[i]).material,
                                 {static_cast<float>(weights[i] / sum)});
        check_parts(mixture, bsdf);
    }
    if (sum > 0.9999) return mixture;
    return blend_material(diffuse_material({}), std::move(mixture), {static_cast<float>(sum)});
}

Material Bsdfs::perturbed(const Plugin& bsdf) {
    const Plugin* map = bsdf.child("texture");
    if (!map) bsdf.fail("needs a <texture> within it");
    const Textured<float> input = textures_.number(*map);
    const bool is_bump = bsdf.type != "normalmap";
    const double scale = is_bump ? bsdf.number("scale", 1) * input.value : 1;
    const NormalMapping mapping{.world_units = true,
                                .right_handed = true,
                                .shadowing = bsdf.boolean("use_shadowing_function", true)};
    bsdf.ignore_if_equal("flip_invalid_normals", 1);
    return with_each_surface(nested_material(bsdf), [&](Material& part) {
        Texture& slot = is_bump ? part.bump_texture : part.normal_texture;
        if (slot) {
            return textures_.inputs.warn(bsdf.place,
                                         bsdf.description() + " is ignored over another");
        }
        slot = input.texture;
        if (is_bump) part.bump_scale = static_cast<float>(scale);
        part.normal_mapping = mapping;
    });
}

Material Bsdfs::coated(const Plugin& bsdf) {
    textures_.inputs.warn_of_whole(bsdf, "is approximated by a colourless coat of index 1.5");
    const float alpha = bsdf.type == "coating" ? 0 : textures_.number(bsdf, "alpha", 0.1f).value;
    return with_each_surface(nested_material(bsdf), [&](Material& part) {
        part.clearcoat = {.weight = {1}, .roughness = {std::sqrt(std::min(alpha, 1.f))}};
    });
}

}  // namespace pluck::mitsuba
