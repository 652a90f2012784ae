// The denoiser's working memory: planes of floats over one block of the picture.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <vector>

namespace pluck::renderer::denoising {

/// A number for each pixel, at its grid's `index`.
using Plane = float*;
using Planes3 = std::array<Plane, 3>;

/// Owns planes of one layout. Each has a margin of zeros, so that filters need no border cases.
class Grid {
public:
    using Index = std::ptrdiff_t;
    /// The farthest that a filter may look, and the most pixels that it may take at once.
    static constexpr int margin = 12, widest_vector = 16;

    Grid(int width, int height);

    int width() const { return width_; }
    Index index(int x, int y) const { return y * stride_ + x; }

    /// 1 at the pixels that take part and 0 at the others, where every plane is 0.
    Plane valid() const { return valid_; }

    /// New zeros, which last as long as the grid.
    Plane plane();
    Planes3 planes3() { return {plane(), plane(), plane()}; }

    /// Calls `visit` with each row's number, on all threads.
    void for_each_row(const std::function<void(int)>& visit) const;

    /// Calls `visit` with the index of each valid pixel, on all threads.
    template <class Visit>
    void for_each_pixel(const Visit& visit) const {
        for_each_row([&](int y) {
            for (Index i = index(0, y), end = i + width_; i < end; ++i) {
                if (valid_[i] > 0) visit(i);
            }
        });
    }

    /// A new plane of `value(index)`.
    template <class Value>
    Plane map(const Value& value) {
        const Plane result = plane();
        for_each_pixel([&](Index i) { result[i] = value(i); });
        return result;
    }

    /// Replaces each value with the mean of those around it, under a tent filter. Only the pixels
    /// where `mask` is 1 count, and the values must be 0 at the others.
    void smooth(Plane values, int radius, const float* mask);
    void smooth(Plane values, int radius) { smooth(values, radius, valid_); }

private:
    void convolve(const float* from, Plane to, int radius, Index step) const;

    int width_, height_;
    Index stride_, plane_size_;
    std::vector<float> memory_;
    Index planes_used_ = 0;
    Plane valid_;
    Planes3 scratch_;
};

}  // namespace pluck::renderer::denoising
