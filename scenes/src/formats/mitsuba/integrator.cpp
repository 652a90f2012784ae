#include "formats/mitsuba/integrator.hpp"

#include <algorithm>
#include <limits>
#include <string>
#include <vector>

namespace pluck::mitsuba {
namespace {

/// The renderer's own limit. Russian roulette ends paths long before it.
constexpr int unlimited_bounces = 1024;

IntegratorChoice choose_integrator(const Plugin& integrator, Inputs& inputs) {
    if (const std::vector<const Plugin*> nested = integrator.children("integrator");
        !nested.empty()) {
        inputs.warn_of_whole(integrator, "is replaced by the one within it");
        return choose_integrator(*nested.front(), inputs);
    }
    // A depth counts a path's segments, and so one more than its scatterings.
    const int depth = integrator.integer("max_depth", -1, -1, std::numeric_limits<int>::max());
    const std::string& type = integrator.type;
    IntegratorChoice choice{
        .integrator = type == "ao" ? Integrator::ao : Integrator::path,
        .max_bounces = depth < 0 ? unlimited_bounces : std::clamp(depth - 1, 0, unlimited_bounces),
        .sees_media = type != "path" && type != "direct"};
    if (type == "direct") choice.max_bounces = 1;

    integrator.ignore({"rr_depth", "strict_normals", "block_size", "samples_per_pass",
                       "shading_samples", "emitter_samples", "bsdf_samples"});
    integrator.ignore_if_equal("hide_emitters", 0);
    if (choice.sees_media && type != "ao" && !type.starts_with("volpath")) {
        inputs.warn_of_whole(integrator, "is replaced by path tracing");
    }
    inputs.warn_of_unused(integrator);
    return choice;
}

}  // namespace

IntegratorChoice read_integrator(const Plugin& root, Inputs& inputs) {
    if (const Plugin* integrator = root.child("integrator"))
        return choose_integrator(*integrator, inputs);
    return {.max_bounces = root.is_legacy() ? 1 : unlimited_bounces};
}

}  // namespace pluck::mitsuba
