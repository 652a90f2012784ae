#include <pluck/internal/cost_map.hpp>

#include <algorithm>
#include <string>
#include <vector>

#include <pluck/error.hpp>

namespace pluck {
namespace {

double tests_of(const PixelCost& cost) {
    return static_cast<double>(cost.box_tests + cost.triangle_tests);
}

}  // namespace

double cost_scale(std::span<const PixelCost> costs) {
    if (costs.empty()) return 1;
    std::vector<double> tests(costs.size());
    std::ranges::transform(costs, tests.begin(), tests_of);
    const auto percentile = tests.end() - 1 - static_cast<std::ptrdiff_t>(tests.size() / 100);
    std::ranges::nth_element(tests, percentile);
    return std::max(1.0, *percentile);
}

Image cost_map(std::span<const PixelCost> costs, int width, int height, double full_scale) {
    Image image(width, height);
    if (costs.size() != static_cast<std::size_t>(width) * height) {
        throw InputError(std::to_string(costs.size()) + " costs do not fill a picture of " +
                         std::to_string(width) + "x" + std::to_string(height));
    }
    if (full_scale == 0) full_scale = cost_scale(costs);
    auto cost = costs.begin();
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            image.set_rgb(x, y, heat_color(static_cast<float>(tests_of(*cost++) / full_scale)));
        }
    }
    return image;
}

}  // namespace pluck
