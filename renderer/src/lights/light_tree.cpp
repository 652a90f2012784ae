#include "lights/light_tree.hpp"

#include <algorithm>
#include <numeric>

#include <pluck/accel/box.hpp>

namespace pluck::renderer {
namespace {

class LightTreeBuilder {
public:
    using IndexRange = std::span<std::uint32_t>;

    LightTreeBuilder(std::span<const Emitter<Scalar>> emitters, std::span<const float> brightness)
        : emitters_(emitters), brightness_(brightness) {}

    LightBounds<Scalar> cluster(IndexRange run) const {
        Box3f box;
        Vec3d axes;
        double intensity = 0;
        bool punctual = false;
        for (const std::uint32_t i : run) {
            const Emitter<Scalar>& emitter = emitters_[i];
            for (const Vec3f edge : {Vec3f{}, emitter.edge1, emitter.edge2})
                box.extend(emitter.corner + edge);
            const double own = static_cast<double>(brightness_[i]) * max_component(emitter.color) *
                               (emitter.area > 0 ? emitter.area : 1);
            axes += Vec3d(emitter.axis) * own;
            intensity += own;
            punctual |= !(emitter.area > 0);
        }
        const double mean_cosine = intensity > 0 ? length(axes) / intensity : 0;
        LightBounds<Scalar> bounds{
            .center = box.center(),
            .radius = length(box.size()) / 2,
            .axis = mean_cosine > 1e-3 ? Vec3f(normalize(axes)) : Vec3f{0, 1, 0},
            .cos_theta_o = 1,
            .cos_theta_e = 1,
            .intensity = static_cast<float>(intensity),
            .mean_cosine = punctual ? -1 : std::min(static_cast<float>(mean_cosine), 1.f)};
        for (const std::uint32_t i : run) {
            const float reach = cos_theta_e(emitters_[i]);
            // Light that goes backwards is bounded by letting the emitter face any way.
            const float spread = reach < 0 ? -1 : dot(bounds.axis, emitters_[i].axis) - 1e-6f;
            bounds.cos_theta_o = std::clamp(spread, -1.f, bounds.cos_theta_o);
            bounds.cos_theta_e = std::clamp(reach, 0.f, bounds.cos_theta_e);
        }
        return bounds;
    }

    void divide(IndexRange run, std::size_t first, int depth,
                std::vector<LightTreeNode<Scalar>>& nodes) const {
        if (run.size() < 2) return;
        const std::size_t count = split(run, depth);
        nodes.push_back({cluster(run.first(count)), cluster(run.subspan(count)),
                         static_cast<float>(first + count)});
        divide(run.first(count), first, depth + 1, nodes);
        divide(run.subspan(count), first + count, depth + 1, nodes);
    }

private:
    static float cos_theta_e(const Emitter<Scalar>& emitter) {
        if (emitter.area > 0) return 0;
        return emitter.cone_scale > 0 ? -emitter.cone_offset / emitter.cone_scale : -1;
    }

    Vec3f centroid(std::uint32_t i) const {
        return emitters_[i].corner + (emitters_[i].edge1 + emitters_[i].edge2) / 3;
    }

    /// Cuts across the middle of the longest side, which separates luminaires before it separates
    /// the triangles of one. Where that fails or goes too deep, halves the run.
    std::size_t split(IndexRange run, int depth) const {
        Box3f box;
        for (const std::uint32_t i : run) box.extend(centroid(i));
        const Vec3f size = box.size();
        const int axis = size.x == max_component(size) ? 0 : size.y == max_component(size) ? 1 : 2;
        const float middle = box.center()[axis];
        std::vector<std::uint32_t> left, right;
        for (const std::uint32_t i : run) (centroid(i)[axis] < middle ? left : right).push_back(i);
        std::ranges::copy(right, std::ranges::copy(left, run.begin()).out);
        return left.empty() || right.empty() || depth >= 32 ? run.size() / 2 : left.size();
    }

    std::span<const Emitter<Scalar>> emitters_;
    std::span<const float> brightness_;
};

/// Whether the emitters look like the surface of one ball, bulb or box. Which side of that is seen
/// changes from point to point, so the choice within it is best left to the tree.
bool is_round_lamp(const LightTree& tree, const LightSubtree& subtree,
                   const LightBounds<Scalar>& bounds) {
    if (bounds.mean_cosine < 0 || bounds.mean_cosine > 0.6f) return false;
    double area = 0;
    for (std::uint32_t i = subtree.begin; i < subtree.end; ++i) area += tree.emitters[i].area;
    // A ball has 4.2 times the square of its bounds' radius, and lamps with gaps between far less.
    return area > 2.0 * bounds.radius * bounds.radius;
}

std::vector<LightSubtree> widest_cut(const LightTree& tree) {
    std::vector<LightSubtree> cut{{0, static_cast<std::uint32_t>(tree.emitters.size()), 0}};
    // Cutting a small lamp into pieces would only leave fewer pilot samples for each.
    const float least_radius = tree.root.radius / 16;
    const auto width = [&](const LightSubtree& subtree, const LightBounds<Scalar>& bounds) {
        const bool whole = subtree.end - subtree.begin == 1 || is_round_lamp(tree, subtree, bounds);
        return whole ? -1 : bounds.radius;
    };
    std::vector<float> radii{width(cut[0], tree.root)};
    while (cut.size() < std::min<std::size_t>(LightTree::max_subtrees, tree.emitters.size())) {
        const auto widest = std::ranges::max_element(radii) - radii.begin();
        if (radii[widest] < least_radius) break;
        const auto [begin, end, index] = cut[widest];
        const LightTreeNode<Scalar>& node = tree.nodes[index];
        const auto middle = static_cast<std::uint32_t>(node.middle);
        cut[widest] = {middle, end, index + middle - begin};
        radii[widest] = width(cut[widest], node.right);
        cut.insert(cut.begin() + widest, {begin, middle, index + 1});
        radii.insert(radii.begin() + widest, width(cut[widest], node.left));
    }
    return cut;
}

}  // namespace

LightTree build_light_tree(std::span<const Emitter<Scalar>> emitters,
                           std::span<const float> brightness) {
    LightTree tree;
    if (emitters.empty()) return tree;
    tree.input_index.resize(emitters.size());
    std::iota(tree.input_index.begin(), tree.input_index.end(), 0);

    const LightTreeBuilder builder(emitters, brightness);
    tree.root = builder.cluster(tree.input_index);
    tree.nodes.reserve(emitters.size() - 1);
    builder.divide(tree.input_index, 0, 0, tree.nodes);
    tree.emitters.reserve(emitters.size());
    for (const std::uint32_t i : tree.input_index) tree.emitters.push_back(emitters[i]);
    tree.subtrees = widest_cut(tree);
    return tree;
}

}  // namespace pluck::renderer
