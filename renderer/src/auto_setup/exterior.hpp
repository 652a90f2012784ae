// Views of a subject from outside.
#pragma once

#include <span>

#include "auto_setup/visibility.hpp"

namespace pluck::renderer {

/// A scan may face either way. A figure is hollow in front, between its limbs, and round behind, so
/// this turns the basis about if the model is clearly the other way round.
ViewBasis orient_to_front(const VisibilitySampler& sampler, const ViewBasis& basis);

/// The nearest view from the direction `back` that holds the points, which lie within `bounds`.
/// They fill the share `filled` of the picture's width or height.
Viewpoint fit_in_view(std::span<const Vec3f> points, const Box3f& bounds, Vec3f back, Vec3f up,
                      Lens lens, float filled);

/// From the front, the right and above, with a margin. If that hides much that another view shows,
/// then from another corner, from higher up, or from nearer with the `wide` lens.
Viewpoint outside_view(const VisibilitySampler& sampler, const Subject& subject,
                       const ViewBasis& basis, Lens lens, Lens wide);

}  // namespace pluck::renderer
