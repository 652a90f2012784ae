// Weighted ridge regression of a colour on some features: one problem in each lane.
#if defined(PLUCK_RENDERER_RIDGE_REGRESSION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RENDERER_RIDGE_REGRESSION_INL
#undef PLUCK_RENDERER_RIDGE_REGRESSION_INL
#else
#define PLUCK_RENDERER_RIDGE_REGRESSION_INL
#endif

#include <array>

#include "denoise/noisy_block.hpp"
#include "simd/lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::renderer::denoising::HWY_NAMESPACE {

using namespace renderer::HWY_NAMESPACE;

template <int Features>
class RidgeRegression {
public:
    using Row = std::array<Float, Features + 3>;  ///< The features, then the colour.

    struct Solution {
        Float3 intercept;  ///< The colour where every feature is 0.
        Float residual;    ///< The weighted mean of the squared errors, in one channel.
    };

    HWY_INLINE RidgeRegression() {
        sums_.fill(0);
        for (auto& row : products_) row.fill(0);
    }

    HWY_INLINE void add(Float weight, const Row& row) {
        weight_ = weight_ + weight;
#pragma GCC unroll 16
        for (int i = 0; i < Features + 3; ++i) {
            const Float weighted = weight * row[i];
            sums_[i] = sums_[i] + weighted;
            if (i >= Features) squares_ = squares_ + weighted * row[i];
#pragma GCC unroll 16
            for (int j = 0; j < HWY_MIN(i + 1, Features); ++j) {
                products_[i][j] = products_[i][j] + weighted * row[j];
            }
        }
    }

    HWY_INLINE Float weight() const { return weight_; }

    /// A slope costs its square times `noise` times its penalty. This is Gaussian elimination, the
    /// intercept first. Carrying the means through it evaluates the fit with no back substitution.
    HWY_NOINLINE Solution solve(Float noise, const std::array<float, Features>& penalties) const {
        constexpr float rounding = 1e-4f, least_pivot = 1e-9f;
        auto a = products_;
        Row at_zero;
        Float residual = squares_;
        for (int i = 0; i < Features + 3; ++i) {
            at_zero[i] = sums_[i] / weight_;
            if (i >= Features) residual = residual - at_zero[i] * sums_[i];
            for (int j = 0; j < HWY_MIN(i + 1, Features); ++j) {
                a[i][j] = a[i][j] - at_zero[i] * sums_[j];
            }
            if (i < Features) a[i][i] = a[i][i] + products_[i][i] * rounding + noise * penalties[i];
        }
        for (int pivot = 0; pivot < Features; ++pivot) {
            const Float inverse = 1 / max(a[pivot][pivot], least_pivot);
            for (int i = pivot + 1; i < Features + 3; ++i) {
                const Float factor = a[i][pivot] * inverse;
                for (int j = pivot + 1; j < HWY_MIN(i + 1, Features); ++j) {
                    a[i][j] = a[i][j] - factor * a[j][pivot];
                }
                at_zero[i] = at_zero[i] - factor * at_zero[pivot];
                if (i >= Features) residual = residual - factor * a[i][pivot];
            }
        }
        return {{at_zero[Features], at_zero[Features + 1], at_zero[Features + 2]},
                max(residual, 0) / (3 * weight_)};
    }

private:
    Float weight_ = negligible, squares_ = 0;
    Row sums_;
    /// The lower triangle of the features' own, and each channel's with the features.
    std::array<std::array<Float, Features>, Features + 3> products_;
};

}  // namespace pluck::renderer::denoising::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
