#include "proximity/volumes/aligned_box.hpp"

#include "proximity/volumes/fitting/outward.hpp"

namespace pluck::accel {

Aabb<float> fit_aabb(std::span<const Vec3f> points) {
    Box3f bounds;
    for (const Vec3f point : points) bounds.extend(point);
    const Vec3d center(bounds.center());
    return {bounds.center(),
            float_above(max(Vec3d(bounds.upper) - center, center - Vec3d(bounds.lower)))};
}

AabbQuantizer::AabbQuantizer(const Aabb<float>& root)
    : origin_(root.center), step_(Vec3d(root.half_size) / steps) {}

QuantizedAabb AabbQuantizer::encode(const Aabb<float>& box) const {
    QuantizedAabb stored;
    for (int axis = 0; axis < 3; ++axis) {
        if (step_[axis] == 0) continue;  // the whole mesh is flat
        const double center = (box.center[axis] - origin_[axis]) / step_[axis];
        const double rounded = std::clamp(std::round(center), -steps, steps);
        // The half size grows by what the centre moved. Twice `steps` covers the root from
        // anywhere.
        const double half_size = box.half_size[axis] / step_[axis] + std::abs(center - rounded);
        stored.center[axis] = static_cast<std::int16_t>(rounded);
        stored.half_size[axis] =
            static_cast<std::uint16_t>(std::min(std::ceil(half_size), 2 * steps));
    }
    return stored;
}

}  // namespace pluck::accel
