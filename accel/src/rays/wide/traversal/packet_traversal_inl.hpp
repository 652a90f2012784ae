// The traversal of a packet. A frustum stands for its rays against the eight boxes of a node, and
// the rays themselves are tested only against the boxes that the frustum meets.
#if defined(PLUCK_RAYS_WIDE_PACKET_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_PACKET_TRAVERSAL_INL
#undef PLUCK_RAYS_WIDE_PACKET_TRAVERSAL_INL
#else
#define PLUCK_RAYS_WIDE_PACKET_TRAVERSAL_INL
#endif

#include <bit>
#include <utility>

#include "rays/wide/traversal/beam_leaf_inl.hpp"
#include "rays/wide/traversal/frustum_inl.hpp"
#include "rays/wide/traversal/node_step_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Prefetches the next packet's rays and the places for this one's results. A large batch lies in
/// main memory, and to ask for all of a packet at once would stall as long as reading it.
template <Goal goal>
struct Lookahead {
    const Ray* rays = nullptr;
    Result<goal>* results = nullptr;
    std::size_t done = 0;

    HWY_INLINE void step() {
        constexpr std::size_t rays_to_a_step = 8;
        if (done == packet_size) return;
        prefetch<rays_to_a_step>(rays + done);
        prefetch<rays_to_a_step>(results + done);
        done += rays_to_a_step;
    }

private:
    template <std::size_t count, class T>
    static HWY_INLINE void prefetch(const T* first) {
        for (std::size_t byte = 0; byte < count * sizeof(T); byte += 64) {
            __builtin_prefetch(reinterpret_cast<const std::byte*>(first) + byte);
        }
    }
};

template <Goal goal, class Layout>
class PacketTraversal {
public:
    /// `filter` may be null.
    PacketTraversal(const WideBvh<Layout>& tree, const Filter* filter)
        : tree_(tree), filter_(filter) {}

    /// Traces 64 rays, or returns false if they have too little in common.
    HWY_NOINLINE bool trace(const Ray* rays, Result<goal>* results) {
        Packet packet;
        if (!packet.load<goal>(rays, hits_)) return false;
        rays_ = rays;
        ahead_ = {rays + packet_size, results};
        hits_.found = 0;
        budget_ = tree_.has_instances ? 3 * mesh_budget : mesh_budget;
        if (!traverse(packet, all_rays, tree_.root, sole_placement)) return false;
        hits_.store(results);
        return true;
    }

private:
    using Node = typename Layout::Node;

    /// Counted in boxes: somewhat more than the same rays would cost in a stream. Among instances
    /// they meet about three meshes.
    static constexpr int mesh_budget = goal == Goal::nearest_hit ? 1000 : 700;
    /// In the same unit: setting a beam up, and one vector at a leaf.
    static constexpr int beam_cost = 10, vector_cost = std::max<int>(ray_lanes / 8, 1);

    /// Takes some rays through the tree or through one of its meshes, a kind at a time. Returns
    /// false if it has to give up.
    HWY_INLINE bool traverse(const Packet& packet, RayBits rays, Ref root,
                             const Placement& placement) {
        // As many as meet where two axes cross in a picture.
        std::array<RayBits, 4> kinds;
        std::size_t count = 0;
        for (; rays != 0; rays &= ~kinds[count++]) {
            if (count == kinds.size()) return false;
            kinds[count] = rays & packet.rays_of_kind(packet.kind.values[std::countr_zero(rays)]);
        }
        for (std::size_t i = 0; i < count; ++i) {
            const Beam beam(packet, kinds[i], hits_, goal == Goal::any_hit);
            if (!traverse_beam(beam, root, placement)) return false;
        }
        return true;
    }

    HWY_NOINLINE bool traverse_instance(const Packet& outer, RayBits rays,
                                        const InstanceLeaf& instance) {
        Packet packet;
        return packet.place(outer, instance.placement) &&
               traverse(packet, rays, instance.root, instance.placement);
    }

    /// A child that some rays meet.
    struct Entry {
        RayBits rays;
        Ref ref;
        float distance;  ///< In the frustum.
    };

    /// Pushes the children that some of the rays meet, nearest on top, and returns the new top.
    HWY_INLINE Entry* open(const Node& node, const Beam& beam, RayBits rays,
                           const RaySlabs& frustum, Entry* top) {
        static constexpr std::array<Ref, wide_width> numbers{0, 1, 2, 3, 4, 5, 6, 7};
        std::array<Ref, 2 * wide_width> met;
        constexpr StackDistances distances{wide_width};
        const std::size_t count =
            push_children<goal>(test_children(node, frustum), node.orders[frustum.octant],
                                numbers.data(), met.data(), distances);
        budget_ -= static_cast<int>(count);
        for (std::size_t i = 0; i < count; ++i) {
            const Ref ref = node.children[met[i]];
            TreeMemory(tree_).prefetch(ref);
            const RayBits inside = rays & rays_in_box(beam, hits_, node, met[i]);
            // A branch, so that the processor need not wait for this test to start on the child.
            if (inside == 0) continue;
            *top++ = {inside, ref, goal == Goal::nearest_hit ? *distances.at(&met[i]) : 0};
        }
        return top;
    }

    HWY_NOINLINE bool traverse_beam(const Beam& beam, Ref root, const Placement& placement) {
        const TreeMemory memory(tree_);
        RaySlabs frustum = frustum_of<Node>(beam, hits_);
        BeamLeafTest<goal> leaf_test(beam, hits_, rays_, placement, filter_);
        budget_ -= beam_cost;

        std::array<Entry, max_stack_size> stack;
        Entry* top = stack.data();
        *top++ = {beam.rays, root, 0};
        if (occluder_ != end_of_traversal)
            *top++ = {beam.rays, std::exchange(occluder_, end_of_traversal), 0};
        while (top != stack.data()) {
            if (budget_ < 0) return false;
            ahead_.step();
            auto [rays, ref, distance] = *--top;
            if (hits_.found != 0) {
                rays &= goal == Goal::any_hit ? ~hits_.found : beam.rays_reaching(hits_, distance);
                if (rays == 0) continue;
            }
            if (ref & node_bit) {
                top = open(memory.node(ref), beam, rays, frustum, top);
                continue;
            }
            if (ref & leaf_bit) {
                VertexLeaf scratch;
                budget_ -= vector_cost *
                           leaf_test.test(leaf_at(tree_, memory, ref, placement, scratch), rays);
                if (goal == Goal::any_hit && (beam.rays & ~hits_.found) == 0) {
                    if (!tree_.has_instances) occluder_ = ref;
                    break;
                }
            } else if (!traverse_instance(beam.packet, rays, memory.instance(ref))) {
                return false;
            }
            if constexpr (goal == Goal::nearest_hit)
                frustum.t_max = hn::Set(ChildTag(), beam.reach(hits_));
        }
        return true;
    }

    PacketHits hits_;
    Lookahead<goal> ahead_;
    const WideBvh<Layout>& tree_;
    const Filter* filter_;
    const Ray* rays_ = nullptr;
    int budget_ = 0;
    /// The leaf that blocked the last rays of the beam before, if all were blocked. It is tried
    /// first.
    Ref occluder_ = end_of_traversal;
};

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
