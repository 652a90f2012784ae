// Chooses an emitter for a point by stochastic traversal of the light tree.
#if defined(PLUCK_RENDERER_LIGHT_TREE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_LIGHT_TREE_INL
#undef PLUCK_RENDERER_LIGHT_TREE_INL
#else
#define PLUCK_RENDERER_LIGHT_TREE_INL
#endif

#include "lights/light_tree.hpp"
#include "sampling/warp_inl.hpp"
#include "simd/rows_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::HWY_NAMESPACE {

/// The cosine of the amount by which one angle exceeds another, if it does.
HWY_INLINE Float cos_sub_clamped(Float cosine, Float cos_other) {
    const Float sines = sqrt((1 - square(cosine)) * (1 - square(cos_other)));
    return select(cosine > cos_other, 1, cosine * cos_other + sines);
}

/// The share of a cluster's area that a point sees, at this cosine from its axis. The normals are
/// taken to fill a cone evenly, which is right for a panel, a dome and a ball. The bound on the
/// cosine cannot tell the front of a ball from its back until the cone is narrow.
HWY_INLINE Float projected_share(Float mean_cosine, Float cosine, Float sin2_theta_b) {
    // The triangles' cosines then have the mean and variance of an even spread this far each way.
    const Float spread2 = (1 - mean_cosine) * (1 + mean_cosine * (2 - 3 * square(cosine)));
    const Float spread = sqrt(max(spread2 + sin2_theta_b, 1e-12f));
    const Float middle = mean_cosine * cosine;
    return select(middle > spread, middle, square(max(middle + spread, 0)) / (4 * spread));
}

/// An estimate of the irradiance from a cluster that is zero only if the truth is. A zero normal
/// stands for a surface that takes light from both sides.
HWY_NOINLINE inline Float importance(const LightBounds<Packet>& cluster, const Float3& point,
                                     const Float3& normal) {
    const Float3 offset = point - cluster.center;
    const Float distance2 = max(dot(offset, offset), 1e-30f), radius2 = square(cluster.radius);
    const Float inverse = 1 / sqrt(distance2);
    const Float sin2_theta_b = min(radius2 * square(inverse), 1);
    const Float cos_theta_b = select(distance2 > radius2, sqrt(1 - sin2_theta_b), -1);
    const Float cos_theta = dot(cluster.axis, offset) * inverse;
    const Float cos_emitted =
        cos_sub_clamped(cos_sub_clamped(cos_theta, cluster.cos_theta_o), cos_theta_b);
    // The bound keeps a say, for the shapes that the estimate has wrong.
    constexpr float bound_weight = 0.02f;
    const Float emitted = select(cluster.mean_cosine < 0, cos_emitted,
                                 mix(projected_share(cluster.mean_cosine, cos_theta, sin2_theta_b),
                                     cos_emitted, bound_weight));
    const Float cos_incident = select(
        dot(normal, normal) > 0, cos_sub_clamped(-dot(normal, offset) * inverse, cos_theta_b), 1);
    const Float irradiance = cluster.intensity * emitted * cos_incident / max(distance2, radius2);
    return select((cos_emitted > cluster.cos_theta_e) & (cos_incident > 0), min(irradiance, 1e30f),
                  0);
}

/// A traversal from the root of the light tree, or of a subtree, to an emitter.
struct LightTreeTraversal {
    Float begin, end;  ///< The emitters still in question.
    Float node;
    Float probability;  ///< Of having come this way.
};

HWY_INLINE LightTreeTraversal at_root(const LightTree& tree, Float probability) {
    return {0, static_cast<float>(tree.emitters.size()), 0, probability};
}

/// Descends at random if given `u`, which is left uniform, and otherwise to `target_emitter`.
HWY_NOINLINE inline LightTreeTraversal traverse_light_tree(const LightTree& tree,
                                                           LightTreeTraversal at,
                                                           const Float3& point,
                                                           const Float3& normal, Bool active,
                                                           Float* u, Float target_emitter) {
    at.begin = select(active, at.begin, 0);
    at.end = select(active, at.end, 1);
    for (Bool descending = at.end > at.begin + 1; any(descending);
         descending = at.end > at.begin + 1) {
        const LightTreeNode<Packet> node =
            gather<LightTreeNode>(tree.nodes.data(), to_index(select(descending, at.node, 0)));
        const Float left = importance(node.left, point, normal);
        const Float total = left + importance(node.right, point, normal);
        // A lane that has arrived goes left for certain, which changes nothing.
        const Float p_left = select(descending, select(total > 0, left / total, 0.5f), 1);
        const Float middle = select(descending, node.middle, at.end);
        const Bool goes_left =
            u ? choose_first(*u, p_left) : (target_emitter < middle) | !descending;
        at = {select(goes_left, at.begin, middle), select(goes_left, middle, at.end),
              at.node + select(goes_left, 1, middle - at.begin),
              at.probability * select(goes_left, p_left, 1 - p_left)};
    }
    return at;
}

}  // namespace pluck::renderer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
