// Whether two triangles of one mesh meet, other than as neighbours do.
#pragma once

#include <optional>

#include "core/geometry/corners.hpp"

namespace pluck::accel {

class SelfContact {
public:
    /// `tolerance` is that of `SelfCollisionOptions`, and `noise` the mesh's `rounding_noise`.
    SelfContact(std::optional<double> tolerance, double noise)
        : tolerance_(tolerance.value_or(0)), noise_(tolerance == 0.0 ? 0 : noise) {}

    /// Triangles that are further apart never touch.
    double tolerance() const { return tolerance_; }

    /// The answer can depend on their order, so the lower id must come first.
    bool touch(const Corners& a, Corners b) const;

private:
    double tolerance_, noise_;
};

}  // namespace pluck::accel
