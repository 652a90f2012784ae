// A rendering of a scene's clashes.
#pragma once

#include <span>

#include <pluck/output/image.hpp>
#include <pluck/renderer/options.hpp>
#include <pluck/scenes/clash.hpp>

namespace pluck {

/// Parts that clash are in colours, and the others grey. A red ball marks where two touch, and an
/// orange rod spans a gap. The view is chosen as for `render_query_picture`. The scene must be one
/// that `find_clashes` accepts.
Image render_clash_picture(const Scene& scene, std::span<const Clash> clashes, int width,
                           int height, const CameraOptions& camera);

}  // namespace pluck
