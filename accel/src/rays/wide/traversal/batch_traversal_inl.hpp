// Divides a batch among packets, lists and a stream. Each leaves to the next what it does not suit.
#if defined(PLUCK_RAYS_WIDE_BATCH_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_BATCH_TRAVERSAL_INL
#undef PLUCK_RAYS_WIDE_BATCH_TRAVERSAL_INL
#else
#define PLUCK_RAYS_WIDE_BATCH_TRAVERSAL_INL
#endif

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "rays/wide/traversal/list_traversal_inl.hpp"
#include "rays/wide/traversal/packet_traversal_inl.hpp"
#include "rays/wide/traversal/stream_traversal_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

HWY_INLINE void add_numbers(std::vector<RayNumber>& numbers, std::size_t begin, std::size_t end) {
    const std::size_t size = numbers.size();
    numbers.resize(size + end - begin);
    std::iota(numbers.data() + size, numbers.data() + numbers.size(),
              static_cast<RayNumber>(begin));
}

/// Traces the packets that pay, and lists the rays that are `left`.
template <Goal goal, class Layout>
void trace_packets(const WideBvh<Layout>& tree, const Chunk<goal>& chunk,
                   std::vector<RayNumber>& left) {
    // Failures come in runs, so each one after the first quadruples the stride to the next try.
    constexpr std::size_t longest_stride = 32 * packet_size;
    PacketTraversal<goal, Layout> packets(tree, chunk.filter);
    const std::span<const Ray> rays = chunk.rays;
    std::size_t done = 0, stride = packet_size;
    for (std::size_t next = 0; next + packet_size <= rays.size(); next += stride) {
        if (packets.trace(&rays[next], &chunk.results[next])) {
            if (done < next) add_numbers(left, done, next);
            done = next + packet_size;
            stride = packet_size;
        } else if (done < next) {
            stride = std::min(4 * stride, longest_stride);
        }
    }
    add_numbers(left, done, rays.size());
}

template <Goal goal, class Layout>
void trace_batch(const WideBvh<Layout>& tree, std::span<const Ray> rays,
                 std::span<Result<goal>> results, const TraceOptions& options) {
    if (tree.root == end_of_traversal) {
        std::ranges::fill(results, Result<goal>{});
        return;
    }
    const Filter* filter = options.filter ? &options.filter : nullptr;
    std::vector<RayNumber> left;
    for (std::size_t first = 0; first < rays.size(); first += max_chunk_size) {
        const std::size_t size = std::min(max_chunk_size, rays.size() - first);
        const Chunk<goal> chunk{rays.subspan(first, size), &results[first], filter};
        left.clear();
        if (options.coherent) {
            trace_packets(tree, chunk, left);
        } else {
            add_numbers(left, 0, size);
        }
        // With four lanes, a list would test fewer boxes at a time than a ray in a stream does.
        if constexpr (ray_lanes >= wide_width) {
            if (!tree.has_instances && left.size() >= least_rays_for_lists) {
                ListTraversal<goal, Layout>(tree, chunk).trace(left);
            }
        }
        if (!left.empty()) StreamTraversal<goal, Layout>(tree, chunk, left).run();
    }
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
