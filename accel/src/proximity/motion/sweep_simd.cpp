// Every pair of boxes advances by itself, and is opened only at the time when it comes close. Pairs
// wait in a heap by that time, so none is opened that is later than the first contact.
#include <algorithm>
#include <array>
#include <bit>
#include <vector>

#include "proximity/motion/sweep.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "proximity/motion/sweep_simd.cpp"
#include <hwy/foreach_target.h>

#include "proximity/motion/advance_inl.hpp"
#include "proximity/wide/traversal/tree_pair_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

class SweepTraversal {
public:
    /// Two boxes that are apart before a time of the window.
    struct Event {
        float time;
        SlotPair slots;

        bool operator<(const Event& other) const { return time > other.time; }
    };

    SweepTraversal(const OrientedBvh& a, const OrientedBvh& b, const Window& window,
                   MotionQuery& query, std::vector<Event>& heap)
        : trees_{&a, &b},
          window_(window),
          query_(query),
          heap_(heap),
          rotations_{{{window.from_a, 1}, {window.from_b, 1}}},
          unit_(static_cast<float>(window.unit)) {}

    void run() {
        heap_.assign(1, {});
        while (!heap_.empty() && heap_.front().time <= end_) {
            std::pop_heap(heap_.begin(), heap_.end());
            const Event event = heap_.back();
            heap_.pop_back();
            const float size_a = priority(0, event.slots), size_b = priority(1, event.slots);
            size_a + size_b == 0 ? test_leaves(event) : open(size_b > size_a, event);
        }
    }

private:
    static constexpr int width = OrientedNode::width;

    const OrientedNode& parent(int side, SlotPair slots) const {
        return trees_[side]->nodes[slots[side] / width];
    }
    float priority(int side, SlotPair slots) const {
        return parent(side, slots).priority[slots[side] % width];
    }
    std::uint32_t child(int side, SlotPair slots) const {
        return parent(side, slots).child[slots[side] % width];
    }

    PLUCK_INLINE Boxes in_window(int side, const Boxes& box) const {
        const FloatPose& pose = rotations_[side];
        return {pose.points(box.center * row_of(unit_)),
                {pose.points(box.axes.x), pose.points(box.axes.y), pose.points(box.axes.z)},
                box.half * row_of(unit_)};
    }

    HWY_NOINLINE void open(int side, const Event& event) {
        const NodeTag d;
        const std::uint32_t index = child(side, event.slots);
        const OrientedNode& node = trees_[side]->nodes[index];
        const Obb<float> other = parent(1 - side, event.slots).box(event.slots[1 - side] % width);
        std::array<Boxes, 2> boxes;
        const auto& [u, v, w] = other.axes;
        boxes[1 - side] = in_window(1 - side, {broadcast(d, other.center),
                                               {broadcast(d, u), broadcast(d, v), broadcast(d, w)},
                                               broadcast(d, other.half_size)});
        alignas(32) float times[width];
        std::uint32_t due = 0;
        for (int first = 0; first < width; first += node_lanes) {
            boxes[side] = in_window(side, child_boxes(node, first));
            const RowMask filled = child_priorities(node, first) >= row_of(0);
            const Row time = advance_lanes(boxes[0], boxes[1], window_, row_of(event.time),
                                           row_of(end_), filled, query_.cost.volume_tests);
            Store(time, d, times + first);
            due |= mask_bits(d, And(filled, time <= row_of(end_))) << first;
        }
        for (; due != 0; due &= due - 1) {
            const int slot = std::countr_zero(due);
            Event next{times[slot], event.slots};
            next.slots[side] = index * width + slot;
            heap_.push_back(next);
            std::push_heap(heap_.begin(), heap_.end());
        }
    }

    HWY_NOINLINE void test_leaves(const Event& event) {
        const OrientedLeaf& a = trees_[0]->leaves[child(0, event.slots)];
        const OrientedLeaf& b = trees_[1]->leaves[child(1, event.slots)];
        const LeafPairs::Tag d;
        const LeafPairs pairs(a, b, unit_, rotations_[1]);
        LeafPairs::Lanes fixed = pairs.a();
        for (auto& corner : fixed.corners) corner = rotations_[0].points(corner);
        alignas(64) float times[LeafPairs::count];
        std::uint32_t due = 0;
        for (int first = 0; first < LeafPairs::count; first += LeafPairs::step) {
            LeafPairs::Lanes moving = pairs.b(first);
            for (auto& corner : moving.corners) corner = corner * Set(d, unit_);
            const auto time =
                advance_lanes(fixed, moving, window_, Set(d, event.time), Set(d, end_),
                              FirstN(d, LeafPairs::step), query_.cost.triangle_tests);
            Store(time, d, times + first);
            due |= mask_bits(d, time <= Set(d, end_)) << first;
        }
        for (due &= pairs.used(); due != 0;) {
            int lane = std::countr_zero(due);
            for (std::uint32_t left = due; left != 0; left &= left - 1) {
                if (times[std::countr_zero(left)] < times[lane]) lane = std::countr_zero(left);
            }
            if (times[lane] > end_) return;
            due &= ~(1u << lane);
            test({a.ids[lane % OrientedLeaf::width], b.ids[lane / OrientedLeaf::width]},
                 times[lane]);
        }
    }

    void test(TrianglePair pair, float time) {
        query_.test(pair, std::min(window_.begin + time * window_.duration, 1.0));
        const double left = query_.deadline() - window_.begin;
        if (left < window_.duration)
            end_ = left < 0 ? -1 : static_cast<float>(left / window_.duration);
    }

    std::array<const OrientedBvh*, 2> trees_;
    const Window& window_;
    MotionQuery& query_;
    std::vector<Event>& heap_;
    std::array<FloatPose, 2> rotations_;
    float unit_;
    float end_ = 1;  // the deadline in the window's time; the margin covers its rounding
};

void sweep_window(const OrientedBvh& a, const OrientedBvh& b, const Window& window,
                  MotionQuery& query) {
    thread_local std::vector<SweepTraversal::Event> heap;
    SweepTraversal(a, b, window, query, heap).run();
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace pluck::accel {

HWY_EXPORT(sweep_window);

void sweep(const OrientedBvh& a, const OrientedBvh& b, MotionQuery& query) {
    double time = 0;
    while (const std::optional<Window> window = next_window(query, a.reach, b.reach, time)) {
        HWY_DYNAMIC_DISPATCH(sweep_window)(a, b, *window, query);
        time = window->begin + window->duration;
        if (time >= query.deadline()) return;
    }
}

}  // namespace pluck::accel
#endif
