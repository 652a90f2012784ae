#include "change/gross_change.hpp"

#include <algorithm>
#include <cmath>

namespace pluck::output::change {

Change grossest_change(const Planes& planes) {
    constexpr int side = 8, stride = 2;
    constexpr double most_by_chance = 0.5 * side * side;
    constexpr double of_pixel = 0.5, of_mean = 0.25;  // the second keeps shadows out of it
    const Plane &image = planes.image, &reference = planes.reference;
    double mean = 0;
    for (const float value : reference.cells) mean += std::abs(value);
    mean /= static_cast<double>(reference.cells.size());

    Grid<int> counts((image.width + stride - 1) / stride, (image.height + stride - 1) / stride);
    image.for_each([&](int x, int y) {
        const double level = std::max(std::abs(image.at(x, y)), std::abs(reference.at(x, y)));
        counts.at(x / stride, y / stride) +=
            std::abs(planes.difference(x, y)) > std::max(of_pixel * level, of_mean * mean);
    });
    Change best;
    counts.for_each([&](int x, int y) {
        int count = 0;
        counts.for_each_in(x, y, side / stride, side / stride,
                           [&](int i, int j) { count += counts.at(i, j); });
        if (count / most_by_chance <= best.score) return;
        best = {count / most_by_chance, x * stride, y * stride,
                std::min(side, image.width - x * stride),
                std::min(side, image.height - y * stride)};
    });
    return best;
}

}  // namespace pluck::output::change
