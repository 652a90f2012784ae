// Writes the boxes of a wide node's children, rounded outward.
#pragma once

#include <span>

#include "core/geometry/padding.hpp"
#include "rays/wide/layout/layout.hpp"

namespace pluck::accel {

inline void set_boxes(FloatNode& node, std::span<const Box3f> boxes) {
    for (std::size_t child = 0; child < wide_width; ++child) {
        const Box3f box = child < boxes.size() ? padded(boxes[child]) : Box3f{};
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            node.planes[axis][0][child] = box.lower[axis];
            node.planes[axis][1][child] = box.upper[axis];
        }
    }
}

inline void set_boxes(QuantizedNode& node, std::span<const Box3f> boxes) {
    constexpr double last = 65535;
    // Decoding rounds by a hundredth of a step at most; a box is grown by far more than that.
    constexpr double safety = 0.25;
    Box3f all;
    for (const Box3f& box : boxes) all.extend(box);
    all = padded(padded(all));

    node.start = node.step = {};
    for (int axis = 0; axis < 3; ++axis) {
        node.start[axis] = all.lower[axis];
        node.step[axis] = std::max(all.size()[axis] / static_cast<float>(last - 2),
                                   std::numeric_limits<float>::min());
        node.planes[axis][0].fill(static_cast<std::uint16_t>(last));
        node.planes[axis][1].fill(0);
    }
    for (std::size_t child = 0; child < boxes.size(); ++child) {
        if (boxes[child].empty()) continue;
        const Box3f box = padded(boxes[child]);
        for (int axis = 0; axis < 3; ++axis) {
            const auto to_grid = [&](double plane, double shift) {
                const double steps = (plane - node.start[axis]) / node.step[axis];
                return static_cast<std::uint16_t>(std::clamp(steps + shift, 0.0, last));
            };
            node.planes[axis][0][child] = to_grid(box.lower[axis], -safety);
            node.planes[axis][1][child] = to_grid(box.upper[axis], 1 + safety);
        }
    }
}

}  // namespace pluck::accel
