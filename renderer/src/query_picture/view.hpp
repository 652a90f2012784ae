// The camera and light that show the answer to a query.
#pragma once

#include <vector>

#include <pluck/output/image.hpp>
#include <pluck/renderer/options.hpp>
#include <pluck/scenes/scene.hpp>

namespace pluck::query_picture {

double diagonal_of(const std::vector<Vec3d>& points);

/// All the points, unless the whole dwarfs what is `near` the answer: then the surroundings of
/// that.
std::vector<Vec3d> whole_or_surroundings(std::vector<Vec3d> whole, std::vector<Vec3d> near);

struct View {
    /// The points that must fit the picture, and half their extent.
    std::vector<Vec3d> framed;
    double radius = 1;
    Vec3d up, towards_eye;
    /// The share of the points of interest that nothing hides.
    double visible = 0;
};

/// Looks from where most points of interest can be seen, and `line` from the side unless it is
/// zero.
View choose_view(const Scene& scene, std::vector<Vec3d> framed, const std::vector<Vec3d>& interest,
                 Vec3d line = {});

/// Gives the scene a camera and light. What `camera` sets comes before the view.
Image render_view(Scene scene, const View& view, int width, int height,
                  const CameraOptions& camera);

}  // namespace pluck::query_picture
