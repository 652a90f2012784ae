// The traversal of a packet. A frustum stands for its rays against the eight boxes of a node, and
// the rays themselves are tested only against the boxes that the frustum meets.
#if defined(PLUCK_RAYS_WIDE_PACKET_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_PACKET_TRAVERSAL_INL
#undef PLUCK_RAYS_WIDE_PACKET_TRAVERSAL_INL
#else
#define PLUCK_RAYS_WIDE_PACKET_TRAVERSAL_INL
#endif

#include "rays/wide/traversal/beam_inl.hpp"
#include "rays/wide/traversal/leaf_step_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Takes the rays of one kind through a tree over one mesh. Each box and each vector against a leaf
/// is paid from `budget`, and the traversal stops short if that goes negative.
template <Goal goal, class Layout>
HWY_INLINE void traverse_beam(const WideBvh<Layout>& tree, Packet& packet, std::int32_t kind,
                              int& budget) {
    // An entry is a node's Ref with the number of one of its children in the low bits.
    constexpr Ref child_bits = wide_width - 1;

    std::array<Ref, 2 * max_stack_size> stack;
    constexpr StackDistances distances{max_stack_size};
    const TreeMemory memory(tree);
    Beam<goal, typename Layout::Node> beam(packet, kind);

    Ref* top = stack.data();
    const auto open = [&](Ref ref) HWY_ATTR {
        std::array<Ref, wide_width> entries;
        for (Ref child = 0; child < wide_width; ++child) entries[child] = ref - node_bit + child;
        top += push_children<goal>(memory.node(ref), beam.frustum(), entries.data(), top, distances)
                   .count;
    };
    open(tree.root);
    while (top != stack.data() && --budget >= 0) {
        const Ref entry = *--top;
        const auto& parent = memory.node((entry & ~child_bits) + node_bit);
        const Ref ref = parent.children[entry & child_bits];
        memory.prefetch(ref);
        const std::uint32_t vectors = beam.vectors_in_box(parent, entry & child_bits);
        if (vectors == 0) continue;

        if (ref & node_bit) {
            open(ref);
            continue;
        }
        VertexLeaf scratch;
        if (!beam.test_leaf(*with_corners(memory.leaf(ref), tree.meshes[0], scratch), vectors))
            break;
        budget -= std::popcount(vectors) * static_cast<int>(packet_lanes) / 8;
        if constexpr (goal == Goal::nearest_hit) {
            top = stack.data() + drop_distant(stack.data(), top - stack.data(),
                                              hn::GetLane(beam.frustum().t_max), distances);
        }
    }
    beam.finish();
}

/// Traces 64 rays, or returns false if they have too little in common.
template <Goal goal, class Layout>
HWY_NOINLINE bool trace_packet(const WideBvh<Layout>& tree, const Ray* rays,
                               Result<goal>* results) {
    Packet packet;
    if (!packet.load(rays)) return false;

    // As many as meet where two axes cross in a picture.
    std::array<std::int32_t, 4> kinds;
    std::size_t count = 0;
    for (std::uint64_t waiting = ~std::uint64_t{0}; waiting != 0;) {
        if (count == kinds.size()) return false;
        kinds[count] = packet.kind.values[std::countr_zero(waiting)];
        waiting &= ~packet.rays_of_kind(kinds[count++]);
    }
    // Somewhat more than the same rays would cost in a stream.
    int budget = goal == Goal::nearest_hit ? 1000 : 250;
    for (std::size_t i = 0; i < count; ++i) {
        traverse_beam<goal>(tree, packet, kinds[i], budget);
        if (budget < 0) return false;
    }
    packet.store(results);
    return true;
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
