#include <doctest/doctest.h>

#include "renderer/support/test_scenes.hpp"

namespace pluck::test {
namespace {

TEST_CASE("albedo and normal look through mirrors, and depth does not") {
    Scene scene = empty_scene(1);
    add_shape(scene, square(), mirror(1));
    add_shape(scene, square(), matte(0.25f), placed({0, 0, 6}));
    const Film film = film_of(scene, tiny(2, 4));
    CHECK(mean(film.image(Layer::albedo)) == 0.25);
    CHECK(film.image(Layer::normal).rgb(0, 0) == Rgb{0, 0, -1});
    CHECK(mean(film.image(Layer::depth)) == about(5, 1e-6));
}

}  // namespace
}  // namespace pluck::test
