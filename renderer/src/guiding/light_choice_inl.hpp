// The first step in choosing a light: among the suns, the sky and the light tree or its subtrees.
#if defined(PLUCK_RENDERER_LIGHT_CHOICE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LIGHT_CHOICE_INL
#undef PLUCK_RENDERER_LIGHT_CHOICE_INL
#else
#define PLUCK_RENDERER_LIGHT_CHOICE_INL
#endif

#include "guiding/field.hpp"
#include "lights/infinite_lights_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

struct LightSelection {
    Bool infinite;
    Float sky_probability;  ///< If it is infinite.
    /// Where in the tree the choice goes on if it is not. The probability holds either way.
    LightTreeTraversal start;
    UInt group;
};

/// Without a field, by the irradiance that each kind would give if nothing were in its way.
HWY_INLINE LightSelection choose_light_kind(const LightSet& lights, const Float3& point,
                                            const Float3& normal, Float& u) {
    const Float probability = infinite_probability(lights, point, normal);
    const Bool infinite = choose_first(u, probability);
    return {infinite, lights.sky_probability,
            at_root(lights.tree, select(infinite, probability, 1 - probability)), 0u};
}

HWY_INLINE LightGroupProbabilities<Packet> group_probabilities(const GuidingField& field, UInt cell,
                                                               Bool active) {
    return gather<LightGroupProbabilities>(field.lights.data(), select_index(active, cell, 0u));
}

HWY_INLINE void enter_subtree(LightTreeTraversal& at, const LightSubtree& subtree, Bool entered) {
    at.begin = select(entered, static_cast<float>(subtree.begin), at.begin);
    at.end = select(entered, static_cast<float>(subtree.end), at.end);
    at.node = select(entered, static_cast<float>(subtree.node), at.node);
}

/// By what each group has been seen to give in the cell. `u` is left uniform.
HWY_INLINE LightSelection choose_light_group(const LightSet& lights, const GuidingField& field,
                                             UInt cell, Bool active, Float& u) {
    const LightGroupProbabilities<Packet> probabilities = group_probabilities(field, cell, active);
    LightTreeTraversal at{0, 1, 0, 1};
    UInt chosen = 0u;
    Float start = 0, end = 0;
    for (std::uint32_t group = 0; group < light_group::count; ++group) {
        if (!lights.has_group(group)) continue;
        const Bool reached = !(u < end);
        chosen = select_index(reached, group, chosen);
        start = select(reached, end, start);
        at.probability = select(reached, probabilities.of[group], at.probability);
        if (group >= light_group::first_subtree)
            enter_subtree(at, lights.tree.subtrees[group - light_group::first_subtree], reached);
        end = end + probabilities.of[group];
    }
    u = min((u - start) / at.probability, below_one);
    const Bool sky = same(chosen, light_group::sky);
    return {sky | same(chosen, light_group::suns), select(sky, 1, 0), at, chosen};
}

/// How often the light samples at a path's origin went to the suns, and to the sky.
struct InfiniteProbabilities {
    Float suns, sky;
};

/// `field` may be null, here and below.
HWY_INLINE InfiniteProbabilities infinite_probabilities(const LightSet& lights,
                                                        const GuidingField* field,
                                                        const Path<Packet>& path, Bool active) {
    if (field) {
        const auto probabilities = group_probabilities(*field, path.cell, active);
        return {probabilities.of[light_group::suns], probabilities.of[light_group::sky]};
    }
    const Float either = infinite_probability(lights, path.origin, path.normal);
    return {either * (1 - lights.sky_probability), either * lights.sky_probability};
}

/// Where a light sample would have entered the tree to find the emitter that a path hit.
HWY_INLINE LightTreeTraversal start_towards(const LightSet& lights, const GuidingField* field,
                                            const EmitterHit<Packet>& hit, Bool active) {
    if (!field)
        return at_root(lights.tree, 1 - infinite_probability(lights, hit.origin, hit.normal));
    const auto probabilities = group_probabilities(*field, hit.cell, active);
    LightTreeTraversal at{0, 1, 0, 1};
    std::size_t group = light_group::first_subtree;
    for (const LightSubtree& subtree : lights.tree.subtrees) {
        const Bool reached = !(to_float(hit.emitter) < static_cast<float>(subtree.begin));
        enter_subtree(at, subtree, reached);
        at.probability = select(reached, probabilities.of[group++], at.probability);
    }
    return at;
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
