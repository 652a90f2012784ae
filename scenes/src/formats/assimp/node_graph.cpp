#include "formats/assimp/node_graph.hpp"

#include <assimp/scene.h>

#include <algorithm>
#include <cstdint>

#include <fmt/format.h>

#include <pluck/scenes/scene.hpp>

#include "formats/common/format_error.hpp"

namespace pluck::scenes {
namespace {

class GraphMeasurer {
public:
    /// A height of 0 stands for one that is yet to be measured.
    struct Subtree {
        std::uint64_t nodes = 0;
        std::size_t height = 0;
    };

    explicit GraphMeasurer(const NodeGraph& graph) : graph_(graph), subtrees_(graph.size()) {}

    /// A cycle shows as a depth without end.
    Subtree measure(std::size_t node, std::size_t depth) {
        if (depth + subtrees_[node].height > max_node_depth) {
            throw FormatError(
                fmt::format("its parts contain themselves, or are nested beyond the limit of {}",
                            max_node_depth));
        }
        if (subtrees_[node].height > 0) return subtrees_[node];
        Subtree total{1, 1};
        for (const std::size_t child : graph_[node]) {
            const Subtree below = measure(child, depth + 1);
            total = {total.nodes + below.nodes, std::max(total.height, below.height + 1)};
        }
        if (total.nodes > Scene::max_instances) {
            throw FormatError(fmt::format("its parts make more than the limit of {} instances",
                                          Scene::max_instances));
        }
        return subtrees_[node] = total;
    }

private:
    const NodeGraph& graph_;
    std::vector<Subtree> subtrees_;
};

}  // namespace

void check_node_graph(const NodeGraph& graph, UnpackBudget& budget) {
    budget.claim(GraphMeasurer(graph).measure(0, 0).nodes, sizeof(aiNode), "its nested parts");
}

}  // namespace pluck::scenes
