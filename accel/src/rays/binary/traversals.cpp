#include "rays/binary/traversals.hpp"

#include <array>
#include <utility>

#include <pluck/error.hpp>

#include "rays/binary/box_tests.hpp"

namespace pluck::accel {
namespace {

// Which of a node's two children is traversed first.
enum class ChildOrder {
    fixed,       // the first
    split_axis,  // the one on the side that the ray comes from: "DirSplitAxis"
    distance,    // the one whose box the ray enters first
};

template <class Test, ChildOrder Order, bool Counting, int Class>
class ClassTraversal {
public:
    // Inlining everything keeps the ray in registers.
    [[gnu::flatten]] static bool run(const BoxNode* nodes, const Ray& ray, BinaryRayState& state,
                                     LeafVisitor& leaves) {
        Stack stack;
        ClassTraversal traversal(nodes, ray, state, stack.data());
        traversal.push_root();
        const BoxNode* leaf = nullptr;
        do {
            traversal.test_.end_at(state.best.t);
            leaf = traversal.next_leaf();
        } while (leaf && !leaves.visit(*leaf));
        if constexpr (Counting) state.cost.box_tests += traversal.box_tests_;
        return leaf != nullptr;
    }

private:
    // A child put off until later. By distance its box was hit already, at `entry`.
    struct StackEntry {
        std::uint32_t node;
        float entry;
    };
    using Stack = std::array<StackEntry, max_tree_depth + 1>;

    ClassTraversal(const BoxNode* nodes, const Ray& ray, const BinaryRayState& state,
                   StackEntry* stack)
        : nodes_(nodes), origin_(ray.origin), test_(ray), bottom_(stack), top_(stack) {
        test_.end_at(state.best.t);
    }

    bool hits(std::uint32_t node, auto&... entry) {
        if constexpr (Counting) ++box_tests_;
        return test_.hits(offsets_to<Class>(nodes_[node].volume, origin_), entry...);
    }

    void push_root() {
        float entry = 0;
        if constexpr (Order == ChildOrder::distance) {
            if (!hits(0, entry)) return;
        }
        *top_++ = {0, entry};
    }

    const BoxNode* next_leaf() {
        while (top_ != bottom_) {
            if (const BoxNode* leaf = descend(*--top_)) return leaf;
        }
        return nullptr;
    }

    // Goes down to a leaf, or to a miss. Each box is tested when its turn comes.
    const BoxNode* descend(StackEntry start)
        requires(Order != ChildOrder::distance)
    {
        for (std::uint32_t index = start.node; hits(index);) {
            const BoxNode& node = nodes_[index];
            if (node.is_leaf()) return &node;
            const std::uint32_t swap = Order == ChildOrder::split_axis ? Class >> node.axis & 1 : 0;
            top_++->node = node.first + (1 - swap);
            index = node.first + swap;
        }
        return nullptr;
    }

    // The same, but both children are tested at once, to tell which is nearer.
    const BoxNode* descend(StackEntry start)
        requires(Order == ChildOrder::distance)
    {
        if (!test_.reaches(start.entry)) return nullptr;
        const BoxNode* node = &nodes_[start.node];
        while (!node->is_leaf()) {
            StackEntry near{node->first, 0}, far{node->first + 1, 0};
            const bool hits_near = hits(near.node, near.entry),
                       hits_far = hits(far.node, far.entry);
            if (hits_near && hits_far) {
                if (far.entry < near.entry) std::swap(near, far);
                *top_++ = far;
            } else if (hits_far) {
                near = far;
            } else if (!hits_near) {
                return nullptr;
            }
            node = &nodes_[near.node];
        }
        return node;
    }

    const BoxNode* nodes_;
    Vec3f origin_;
    Test test_;
    StackEntry *bottom_, *top_;
    std::uint32_t box_tests_ = 0;
};

template <class Test, ChildOrder Order, bool Counting>
bool traverse_by_class(const BoxNode* nodes, const Ray& ray, BinaryRayState& state,
                       LeafVisitor& leaves) {
    static constexpr auto traversals = []<int... Class>(std::integer_sequence<int, Class...>) {
        return std::array<BinaryTraversal, 8>{ClassTraversal<Test, Order, Counting, Class>::run...};
    }(std::make_integer_sequence<int, 8>{});
    return traversals[direction_class(ray.direction)](nodes, ray, state, leaves);
}

template <class Test, ChildOrder Order>
constexpr BinaryTraversals traversals_of{traverse_by_class<Test, Order, false>,
                                         traverse_by_class<Test, Order, true>};

}  // namespace

BinaryTraversals binary_traversals(Traversal traversal) {
    switch (traversal) {
        case Traversal::smits_mul_cls:
            return traversals_of<SlabTest, ChildOrder::fixed>;
        case Traversal::smits_dist:
            return traversals_of<SlabTest, ChildOrder::distance>;
        case Traversal::smits_dsa:
            return traversals_of<SlabTest, ChildOrder::split_axis>;
        case Traversal::plu_cls:
            return traversals_of<PlueckerTest, ChildOrder::fixed>;
        case Traversal::plu_dsa:
            return traversals_of<PlueckerTest, ChildOrder::split_axis>;
        default:
            throw InputError("unknown traversal");
    }
}

}  // namespace pluck::accel
