// The constants here and in builtin.cpp are those that gave the least relative MSE over ten
// scenes, at 16 and 256 samples. The optimum is flat: a third more or less changes little.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "denoise/filters_simd.cpp"
#include <hwy/foreach_target.h>

#include "denoise/ridge_regression_inl.hpp"
#include "denoise/window_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::denoising::HWY_NAMESPACE {

static_assert(lanes <= Grid::widest_vector);

constexpr Bandwidths average_bandwidths{.radius = 3,
                                        .patch = 1.7f,
                                        .color = 0.064f,
                                        .allowance = 1.3f,
                                        .normal = 2.2f,
                                        .albedo = 1,
                                        .depth = 60,
                                        .place = 0.6f};
constexpr Bandwidths regression_bandwidths{.radius = 7,
                                           .patch = 0.24f,
                                           .color = 0.08f,
                                           .allowance = 0.24f,
                                           .normal = 1.5f,
                                           .albedo = 4,
                                           .depth = 5,
                                           .place = 0.6f};

/// For x, y, the normal, relative depth and albedo: one over the variance expected of the slope,
/// relative to the light. Slopes thus flatten as noise grows.
constexpr std::array<float, 7> slope_penalties{3, 3, 0.4f, 0.4f, 0.4f, 0.001f, 0.7f};

void average_row(const FilterInput& in, int y, const Planes3& means, Plane variance) {
    for (Grid::Index p = in.grid.index(0, y); p < in.grid.index(in.grid.width(), y); p += lanes) {
        const Bool noisy = load(in.local_variance, p) > 0;
        Float weights = negligible, variances = 0;
        Float3 sum = splat(0);
        if (any(noisy)) {
            for_each_neighbor(in, p, average_bandwidths, [&](const Neighbor& q) HWY_ATTR {
                weights = weights + q.weight;
                sum = sum + load(in.light, q.index) * q.weight;
                variances = variances + load(in.variance, q.index) * square(q.weight);
            });
        }
        store(means, p, select(noisy, sum / weights, load(in.light, p)));
        store(variance, p, select(noisy, variances / weights / weights, 0));
    }
}

void regress_row(const FilterInput& in, int y, const Fit& fit) {
    constexpr float noisiest = 1e6f;
    for (Grid::Index p = in.grid.index(0, y); p < in.grid.index(in.grid.width(), y); p += lanes) {
        const Bool noisy = load(in.local_variance, p) > 0;
        store(fit.light, p, load(in.light, p));
        if (!any(noisy)) continue;

        // Relative to the estimate so far, so that the residual does not drown in rounding.
        const Float3 estimate = load(in.likeness.color, p);
        const Float albedo = load(in.mean_albedo, p);
        RidgeRegression<slope_penalties.size()> regression;
        const Float intolerance = 1 / (load(in.tolerated_variance, p) + negligible);
        Float variances = 0;
        for_each_neighbor(in, p, regression_bandwidths, [&](const Neighbor& q) HWY_ATTR {
            const Float3 light = load(in.light, q.index) - estimate;
            const Float variance = load(in.variance, q.index);
            const Float weight = q.weight / (1 + variance * intolerance);
            regression.add(weight,
                           {q.x, q.y, q.normal.x, q.normal.y, q.normal.z, q.relative_depth,
                            load(in.mean_albedo, q.index) - albedo, light.x, light.y, light.z});
            variances = variances + variance * weight;
        });
        const auto solution =
            regression.solve(min(relative_variance(in, p), noisiest), slope_penalties);
        store(fit.light, p, select(noisy, estimate + solution.intercept, load(in.light, p)));
        store(fit.residual, p, select(noisy, solution.residual, 0));
        store(fit.noise, p, select(noisy, variances / regression.weight(), 0));
    }
}

}  // namespace pluck::renderer::denoising::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::renderer::denoising {

HWY_EXPORT(average_row);
HWY_EXPORT(regress_row);

void average_row(const FilterInput& input, int y, const Planes3& means, Plane variance) {
    HWY_DYNAMIC_DISPATCH(average_row)(input, y, means, variance);
}

void regress_row(const FilterInput& input, int y, const Fit& fit) {
    HWY_DYNAMIC_DISPATCH(regress_row)(input, y, fit);
}

}  // namespace pluck::renderer::denoising
#endif
