// Rectangle swept spheres (Larsen, Gottschalk, Lin and Manocha, 1999), with the measures of them
// that Ytterlid and Shellshear use.
#pragma once

#include <array>
#include <numbers>
#include <span>

#include <pluck/accel/transform.hpp>

namespace pluck::accel {

/// The points within `radius` of a rectangle.
template <class T>
struct Rss {
    Vec3<T> center;
    std::array<Vec3<T>, 2> axes;
    std::array<T, 2> half_size{};
    T radius = 0;
};

static_assert(sizeof(Rss<float>) == 48);

/// Fits one or more points. The thinnest slab along their principal axes sets the radius.
Rss<float> fit_rss(std::span<const Vec3f> points);

template <class T>
Rss<double> widened(const Rss<T>& rss) {
    return {Vec3d(rss.center),
            {Vec3d(rss.axes[0]), Vec3d(rss.axes[1])},
            {rss.half_size[0], rss.half_size[1]},
            rss.radius};
}

inline Rss<double> placed(const Rss<double>& rss, const Transform& pose) {
    return {pose.point(rss.center),
            {pose.vector(rss.axes[0]), pose.vector(rss.axes[1])},
            rss.half_size,
            rss.radius};
}

struct RssMeasures {
    double area, volume;
    /// The integral over the surface of the mean of the two principal curvatures.
    double mean_curvature;
};

/// For a rectangle of `l` by `w` and a radius `r`.
constexpr RssMeasures rss_measures(double l, double w, double r) {
    constexpr double pi = std::numbers::pi;
    return {.area = 2 * l * w + 2 * pi * r * (l + w + 2 * r),
            .volume = r * (2 * l * w + pi * r * (l + w + 4.0 / 3 * r)),
            .mean_curvature = pi * (l + w + 4 * r)};
}

/// The measures to compare volumes by. Flat ones would all tie at volume zero, or be ranked by
/// rounding noise, so each is given a little thickness in proportion to its size.
inline RssMeasures ranking_measures(const Rss<double>& rss) {
    const double l = 2 * rss.half_size[0], w = 2 * rss.half_size[1];
    return rss_measures(l, w, rss.radius + 0x1p-12 * (l + w));
}

inline double descent_size(const Rss<double>& rss) {
    return ranking_measures(rss).volume;
}

}  // namespace pluck::accel
