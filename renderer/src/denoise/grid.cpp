#include "denoise/grid.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>

#include <pluck/error.hpp>
#include <pluck/internal/parallel_zeros.hpp>

namespace pluck::renderer::denoising {
namespace {

constexpr int most_planes = 36;

/// An odd number of vectors, so that the rows and planes under a filter share no cache set.
Grid::Index in_odd_vectors(Grid::Index floats) {
    return ((floats + Grid::widest_vector - 1) / Grid::widest_vector | 1) * Grid::widest_vector;
}

}  // namespace

Grid::Grid(int width, int height)
    : width_(width),
      height_(height),
      stride_(in_odd_vectors(width + widest_vector)),
      plane_size_(in_odd_vectors(stride_ * (height + 2 * margin + 2))),
      memory_(parallel_zeros<float>(plane_size_ * most_planes)),
      valid_(plane()),
      scratch_(planes3()) {}

Plane Grid::plane() {
    if (planes_used_ == most_planes) throw Error("the denoiser has run out of planes");
    return &memory_[plane_size_ * planes_used_++ + index(0, margin + 1)];
}

void Grid::for_each_row(const std::function<void(int)>& visit) const {
    tbb::parallel_for(0, height_, visit);
}

void Grid::convolve(const float* from, Plane to, int radius, Index step) const {
    for_each_row([&](int y) {
        const float* const row = from + index(0, y);
        float* const sums = to + index(0, y);
        const auto peak = static_cast<float>(radius + 1);
        std::transform(row, row + width_, sums, [peak](float value) { return peak * value; });
        for (int d = 1; d <= radius; ++d) {
            const float weight = peak - static_cast<float>(d);
            const float *const before = row - d * step, *const after = row + d * step;
            for (int x = 0; x < width_; ++x) sums[x] += weight * (before[x] + after[x]);
        }
    });
}

void Grid::smooth(Plane values, int radius, const float* mask) {
    const Plane across = scratch_[0], sums = scratch_[1], weights = scratch_[2];
    convolve(values, across, radius, 1);
    convolve(across, sums, radius, stride_);
    convolve(mask, across, radius, 1);
    convolve(across, weights, radius, stride_);
    for_each_pixel([&](Index i) { values[i] = sums[i] / std::max(weights[i], 1.0f); });
}

}  // namespace pluck::renderer::denoising
