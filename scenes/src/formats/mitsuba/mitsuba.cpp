#include "formats/mitsuba/mitsuba.hpp"

#include <set>

#include "formats/mitsuba/emitters.hpp"
#include "formats/mitsuba/integrator.hpp"
#include "formats/mitsuba/material_table.hpp"
#include "formats/mitsuba/sensor.hpp"
#include "formats/mitsuba/shapes.hpp"
#include "formats/mitsuba/xml/document.hpp"

namespace pluck::scenes {
namespace {

/// The top level may define a plugin only for others to refer to.
void warn_of_unused_definitions(const mitsuba::Document& document, mitsuba::Inputs& inputs) {
    const mitsuba::Plugin& root = document.scene();
    std::set<const mitsuba::Plugin*> referred_to;
    for (const mitsuba::Plugin& plugin : document.plugins) {
        if (&plugin == &root) continue;
        for (const mitsuba::Property& property : plugin.properties) {
            const auto* nested = property.get_if<const mitsuba::Plugin*>();
            if (nested && !(*nested)->id.empty()) referred_to.insert(*nested);
        }
    }
    for (const mitsuba::Property& property : root.properties) {
        const auto* defined = property.get_if<const mitsuba::Plugin*>();
        if (!defined) continue;
        if (referred_to.contains(*defined)) {
            property.is_used = true;
        } else if ((*defined)->tag == "emitter" && (*defined)->type == "area") {
            inputs.warn_of_whole(**defined, "belongs to no shape, and is left out");
        }
    }
    // A library of materials may well have some to spare.
    for (const char* tag : {"bsdf", "texture", "spectrum", "medium", "phase"}) root.children(tag);
    inputs.warn_of_unused(root);
}

}  // namespace

Scene read_mitsuba(const Source& source, LoadContext& context) {
    mitsuba::Inputs inputs(source, context);
    const mitsuba::Document document(source, inputs);
    const mitsuba::Plugin& root = document.scene();

    Scene scene{.kind = SceneKind::imported};
    const mitsuba::IntegratorChoice choice = read_integrator(root, inputs);
    scene.settings = {.integrator = choice.integrator, .max_bounces = choice.max_bounces};

    mitsuba::Textures textures(inputs);
    mitsuba::MaterialTable materials(textures, choice.sees_media, scene.materials);
    read_shapes(document, inputs, materials, scene);
    if (context.geometry_only || scene.instances.empty()) return scene;

    read_emitters(root, textures, scene);
    read_sensor(root, inputs, scene);
    warn_of_unused_definitions(document, inputs);
    return scene;
}

}  // namespace pluck::scenes
