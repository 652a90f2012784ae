// Divides a batch between packets and a stream.
#if defined(PLUCK_RAYS_WIDE_BATCH_TRAVERSAL_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef PLUCK_RAYS_WIDE_BATCH_TRAVERSAL_INL
#undef PLUCK_RAYS_WIDE_BATCH_TRAVERSAL_INL
#else
#define PLUCK_RAYS_WIDE_BATCH_TRAVERSAL_INL
#endif

#include <vector>

#include "rays/wide/traversal/packet_traversal_inl.hpp"
#include "rays/wide/traversal/stream_traversal_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace pluck::accel::HWY_NAMESPACE {

/// Traces the packets that pay, and returns the runs of rays that are left.
template <Goal goal, class Layout>
std::vector<std::span<const Ray>> trace_packets(const WideBvh<Layout>& tree,
                                                std::span<const Ray> rays,
                                                std::span<Result<goal>> results,
                                                const Filter& filter) {
    // Failures come in runs, so each one after the first quadruples the stride to the next try.
    constexpr std::size_t longest_stride = 32 * packet_size;
    PacketTraversal<goal, Layout> packets(tree, filter);
    std::vector<std::span<const Ray>> left;
    std::size_t done = 0, stride = packet_size;
    for (std::size_t next = 0; next + packet_size <= rays.size(); next += stride) {
        if (packets.trace(&rays[next], &results[next])) {
            if (done < next) left.push_back(rays.subspan(done, next - done));
            done = next + packet_size;
            stride = packet_size;
        } else if (done < next) {
            stride = std::min(4 * stride, longest_stride);
        }
    }
    if (done < rays.size()) left.push_back(rays.subspan(done));
    return left;
}

template <Goal goal, class Layout>
void trace_batch(const WideBvh<Layout>& tree, std::span<const Ray> rays,
                 std::span<Result<goal>> results, const TraceOptions& options) {
    if (tree.root == end_of_traversal || rays.empty()) {
        std::ranges::fill(results, Result<goal>{});
        return;
    }
    const auto runs = options.coherent ? trace_packets<goal>(tree, rays, results, options.filter)
                                       : std::vector{rays};
    if (!runs.empty()) {
        StreamTraversal<goal, Layout>(tree, options.filter, runs, rays.data(), results.data())
            .run();
    }
}

}  // namespace pluck::accel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
