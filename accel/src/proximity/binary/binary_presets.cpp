#include "proximity/binary/binary_presets.hpp"

#include "core/build/top_down.hpp"
#include "proximity/binary/no_leaf_traversal.hpp"
#include "proximity/binary/pair_traversal.hpp"
#include "proximity/binary/splits/axis_split.hpp"
#include "proximity/binary/splits/longest_side.hpp"
#include "proximity/binary/splits/simd_leaves.hpp"
#include "proximity/binary/volume_tests.hpp"

namespace pluck::accel {
namespace {

template <template <class, class, class> class TreeTraversal, class Layout, class Tests,
          class DistanceTests = Tests>
class BinaryProximityBvh final : public ProximityBvh {
public:
    template <Volume V>
    explicit BinaryProximityBvh(const BinaryBvh<V>& tree) : layout_(tree) {}

    void collide(const ProximityBvh& other, CollisionQuery& query) const override {
        TreeTraversal<Layout, Tests, CollisionQuery>(layout_, layout_of(other), query).run();
    }

    void distance(const ProximityBvh& other, DistanceQuery& query) const override {
        TreeTraversal<Layout, DistanceTests, DistanceQuery>(layout_, layout_of(other), query).run();
    }

    ProximityTreeStats stats() const override { return layout_.stats(); }

private:
    static const Layout& layout_of(const ProximityBvh& other) {
        return static_cast<const BinaryProximityBvh&>(other).layout_;
    }

    Layout layout_;
};

using Built = std::unique_ptr<const ProximityBvh>;

template <Volume V, class Leaves = SizeLimit>
BinaryBvh<V> fitted_tree(const Mesh& mesh, V (*fit)(std::span<const Vec3f>),
                         typename FittedRule<V>::Strategy strategy, const Leaves& leaves = {}) {
    FittedRule<V> rule(mesh, fit, strategy);
    return build_top_down(rule, leaves);
}

template <Volume V>
Built with_rotated_volumes(const BinaryBvh<V>& tree) {
    return std::make_unique<
        BinaryProximityBvh<PairTraversal, StandardLayout<AsFitted<V>>, RotatedTests>>(tree);
}

template <RssRule::Strategy Strategy, std::uint32_t MaxLeaf = 1,
          LeafHeuristic Heuristic = LeafHeuristic::chain_split>
Built rss_tree(const Mesh& mesh) {
    static_assert(MaxLeaf <= Link::max_leaf_size);
    return with_rotated_volumes(
        fitted_tree(mesh, fit_rss, Strategy, SimdLeaves{MaxLeaf, Heuristic}));
}

template <auto Fit>
Built ball_tree(const Mesh& mesh) {
    return with_rotated_volumes(fitted_tree(mesh, Fit, longest_side_split));
}

Built obb_tree(const Mesh& mesh) {
    return with_rotated_volumes(fitted_tree(mesh, fit_obb, mean_split));
}

// SAT-lite changes only the overlap test, so it shares the traversal that measures distance.
template <template <class, class, class> class TreeTraversal, class Layout, SeparatingAxes Tried>
Built aabb_tree(const Mesh& mesh) {
    using Tree = BinaryProximityBvh<TreeTraversal, Layout, AlignedTests<Tried>,
                                    AlignedTests<SeparatingAxes::all>>;
    return std::make_unique<Tree>(fitted_tree(mesh, fit_aabb, longest_side_split));
}

using Standard = StandardLayout<AsFitted<Aabb<float>>>;
using NoLeaf = NoLeafLayout<AsFitted<Aabb<float>>>;
using Quantized = StandardLayout<AabbQuantizer>;
using QuantizedNoLeaf = NoLeafLayout<AabbQuantizer>;

static_assert(sizeof(Standard::Node) == 28 && sizeof(NoLeaf::Node) == 32);
static_assert(sizeof(Quantized::Node) == 16 && sizeof(QuantizedNoLeaf::Node) == 20);
static_assert(sizeof(StandardLayout<AsFitted<QuantizedScb>>::Node) == 32);

}  // namespace

std::span<const PresetEntry> binary_presets() {
    using enum LeafHeuristic;
    using enum SeparatingAxes;
    constexpr RssRule::Strategy mean = mean_split, sa = axis_split<area_cost>,
                                v = axis_split<volume_cost>, im = axis_split<intersection_cost>,
                                rt = axis_split<ray_tracing_cost>;
    // clang-format off
    static constexpr PresetEntry entries[] = {
        {{"rss-mean", "Rectangle swept spheres, MeanSplit"}, rss_tree<mean>},
        {{"rss-mean-chain", "rss-mean with ChainSplit leaves (MeanSSE)"}, rss_tree<mean, 4>},
        {{"rss-sa", "Rectangle swept spheres, AxisSplit by surface area"}, rss_tree<sa>},
        {{"rss-sa-chain", "rss-sa with ChainSplit leaves (AxisSSE)"}, rss_tree<sa, 4>},
        {{"rss-v", "Rectangle swept spheres, AxisSplit by volume"}, rss_tree<v>},
        {{"rss-v-chain", "rss-v with ChainSplit leaves"}, rss_tree<v, 4>},
        {{"rss-im", "Rectangle swept spheres, AxisSplit by intersection measure"}, rss_tree<im>},
        {{"rss-im-chain", "rss-im with ChainSplit leaves"}, rss_tree<im, 4>},
        {{"rss-rt", "Rectangle swept spheres, AxisSplit by ray tracing cost"}, rss_tree<rt>},
        {{"rss-rt-chain", "rss-rt with ChainSplit leaves"}, rss_tree<rt, 4>},
        {{"rss-sa-nosplit", "rss-sa with NoSplit leaves"}, rss_tree<sa, 4, no_split>},
        {{"rss-sa-area", "rss-sa with AreaSplit leaves"}, rss_tree<sa, 4, area_split>},
        {{"rss-sa-volume", "rss-sa with VolumeSplit leaves"}, rss_tree<sa, 4, volume_split>},
        {{"rss-sa-edge", "rss-sa with EdgeSplit leaves"}, rss_tree<sa, 4, edge_split>},
        {{"rss-sa-chain8", "rss-sa with ChainSplit leaves of up to eight"}, rss_tree<sa, 8>},

        {{"sphere", "Spheres, split at the longest side"}, ball_tree<fit_sphere>},
        {{"obb", "Oriented boxes, MeanSplit"}, obb_tree},
        {{"scb", "Slab cut balls, split at the longest side"}, ball_tree<fit_scb>},
        {{"scb-quantized", "scb in 26 bytes a volume"}, ball_tree<fit_quantized_scb>},

        {{"aabb", "Axis-aligned boxes, split at the longest side"},
         aabb_tree<PairTraversal, Standard, all>},
        {{"aabb-lite", "aabb with SAT-lite tests"},
         aabb_tree<PairTraversal, Standard, faces>},
        {{"aabb-noleaf", "aabb without leaf nodes"},
         aabb_tree<NoLeafTraversal, NoLeaf, all>},
        {{"aabb-noleaf-lite", "aabb-noleaf with SAT-lite tests"},
         aabb_tree<NoLeafTraversal, NoLeaf, faces>},
        {{"aabb-quantized", "aabb in 16-bit coordinates"},
         aabb_tree<PairTraversal, Quantized, all>},
        {{"aabb-quantized-lite", "aabb-quantized with SAT-lite tests"},
         aabb_tree<PairTraversal, Quantized, faces>},
        {{"aabb-quantized-noleaf", "aabb-quantized without leaf nodes: 20 bytes a triangle"},
         aabb_tree<NoLeafTraversal, QuantizedNoLeaf, all>},
        {{"aabb-quantized-noleaf-lite", "aabb-quantized-noleaf with SAT-lite tests"},
         aabb_tree<NoLeafTraversal, QuantizedNoLeaf, faces>},
    };
    // clang-format on
    return entries;
}

}  // namespace pluck::accel
