#include "formats/mitsuba/mitsuba.hpp"

#include "formats/mitsuba/emitters.hpp"
#include "formats/mitsuba/integrator.hpp"
#include "formats/mitsuba/material_table.hpp"
#include "formats/mitsuba/sensor.hpp"
#include "formats/mitsuba/shapes.hpp"
#include "formats/mitsuba/xml/document.hpp"

namespace pluck::scenes {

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
    // These are only defined here, for others to refer to.
    for (const char* tag : {"bsdf", "texture", "spectrum", "medium", "phase"}) root.children(tag);
    inputs.warn_of_unused(root);
    return scene;
}

}  // namespace pluck::scenes
