#include "rays/binary/binary_caster.hpp"

#include <tbb/parallel_for.h>

#include <optional>

#include "rays/binary/binary_level.hpp"
#include "rays/common/watertight.hpp"
#include "rays/instances/seams.hpp"

namespace pluck::accel {
namespace {

struct MeshLevel {
    Mesh mesh;
    BinaryLevel tree;
};

struct InstanceLevel {
    std::vector<Placement> placed;
    BinaryLevel tree;
};

// The query for every ray of a batch.
struct RayQuery {
    BinaryTraversal traverse;
    bool any_hit = false;
    const TraceOptions* options = nullptr;

    bool accepts(const Hit& hit) const {
        return !options || !options->filter || options->filter(hit);
    }
};

class TriangleVisitor final : public LeafVisitor {
public:
    // `ray` is in the tree's frame. `placement` is null in a tree over one mesh.
    static bool trace(const MeshLevel& level, const Placement* placement, const Ray& ray,
                      const RayQuery& query, BinaryRayState& state) {
        const Ray local = placement ? placement->local(ray) : ray;
        if (!is_traceable(local)) return false;
        TriangleVisitor visitor(level, placement, ray, local, query, state);
        return query.traverse(level.tree.nodes(), local, state, visitor);
    }

    bool visit(const BoxNode& leaf) override {
        state_.cost.triangle_tests += leaf.count;
        for (const std::uint32_t id : level_.tree.ids(leaf)) {
            Hit hit{.triangle = id, .instance = placement_ ? placement_->instance : 0};
            if (!intersect(level_.mesh.corners(id), hit)) continue;
            if (!precedes(hit, state_.best) || !query_.accepts(hit)) continue;
            state_.best = hit;
            if (query_.any_hit) return true;
        }
        return false;
    }

private:
    TriangleVisitor(const MeshLevel& level, const Placement* placement, const Ray& ray,
                    const Ray& local, const RayQuery& query, BinaryRayState& state)
        : level_(level),
          placement_(placement),
          ray_(ray),
          local_(local),
          query_(query),
          state_(state) {}

    bool intersect(const std::array<Vec3f, 3>& corners, Hit& hit) const {
        if (local_.intersect(corners, state_.best.t, hit)) return true;
        return placement_ && local_.nearly_meets(corners, seam_error) &&
               intersect_at_seam(*placement_,
                                 {ray_.origin, ray_.t_min, ray_.direction, state_.best.t}, corners,
                                 hit);
    }

    const MeshLevel& level_;
    const Placement* placement_;
    const Ray& ray_;
    ShearedRay local_;
    const RayQuery& query_;
    BinaryRayState& state_;
};

// Takes the ray into an instance's frame, and traverses that mesh's BVH in the same way.
class InstanceVisitor final : public LeafVisitor {
public:
    InstanceVisitor(const InstanceLevel& level, std::span<const MeshLevel> meshes, const Ray& ray,
                    const RayQuery& query, BinaryRayState& state)
        : level_(level), meshes_(meshes), ray_(ray), query_(query), state_(state) {}

    bool visit(const BoxNode& leaf) override {
        return std::ranges::any_of(level_.tree.ids(leaf), [&](std::uint32_t id) {
            const Placement& placement = level_.placed[id];
            return TriangleVisitor::trace(meshes_[placement.mesh], &placement, ray_, query_,
                                          state_);
        });
    }

private:
    const InstanceLevel& level_;
    std::span<const MeshLevel> meshes_;
    const Ray& ray_;
    const RayQuery& query_;
    BinaryRayState& state_;
};

class BinaryCaster final : public RayCaster {
public:
    BinaryCaster(BinaryTraversals traversals, std::vector<MeshLevel> meshes,
                 std::optional<InstanceLevel> instances)
        : traversals_(traversals), meshes_(std::move(meshes)), instances_(std::move(instances)) {}

    void intersect(std::span<const Ray> rays, std::span<Hit> hits,
                   const TraceOptions& options) const override {
        const RayQuery query{traversals_.plain, false, &options};
        for (std::size_t i = 0; i < rays.size(); ++i) hits[i] = trace(rays[i], query).best;
    }

    void occluded(std::span<const Ray> rays, std::span<std::uint8_t> flags,
                  const TraceOptions& options) const override {
        const RayQuery query{traversals_.plain, true, &options};
        for (std::size_t i = 0; i < rays.size(); ++i) {
            flags[i] = trace(rays[i], query).best ? 1 : 0;
        }
    }

    Hit intersect(const Ray& ray) const override { return trace(ray, {traversals_.plain}).best; }

    bool occluded(const Ray& ray) const override {
        return static_cast<bool>(trace(ray, {traversals_.plain, true}).best);
    }

    void measure(std::span<const Ray> rays, std::span<RayCost> costs) const override {
        const RayQuery query{traversals_.counting};
        for (std::size_t i = 0; i < rays.size(); ++i) costs[i] = trace(rays[i], query).cost;
    }

    void visit_candidates(const ThickRay& ray, CandidateVisitor& visitor) const override {
        meshes_[0].tree.visit_candidates(ray, visitor);
    }

    std::unique_ptr<RayCaster> refitted(const Mesh& moved) const override {
        std::vector<MeshLevel> meshes;
        meshes.push_back({moved, meshes_[0].tree.refitted(moved)});
        return std::make_unique<BinaryCaster>(traversals_, std::move(meshes), std::nullopt);
    }

    RayTreeStats stats() const override {
        std::vector<RayTreeStats> parts;
        parts.reserve(meshes_.size());
        for (const MeshLevel& level : meshes_) {
            parts.push_back(level.tree.stats([](std::uint32_t) { return 1.0; }));
        }
        if (!instances_) return parts[0];
        const std::vector<Placement>& placed = instances_->placed;
        RayTreeStats all = instances_->tree.stats(
            [&](std::uint32_t id) { return parts[placed[id].mesh].sah_cost; });
        all.bytes += placed.size() * sizeof(Placement);
        const int top_depth = all.depth;
        for (const RayTreeStats& part : parts) {
            all.nodes += part.nodes;
            all.bytes += part.bytes;
            all.depth = std::max(all.depth, top_depth + part.depth);
        }
        return all;
    }

private:
    BinaryRayState trace(const Ray& ray, const RayQuery& query) const {
        BinaryRayState state{.best = {.t = ray.t_max}};
        if (!instances_) {
            TriangleVisitor::trace(meshes_[0], nullptr, ray, query, state);
        } else if (is_traceable(ray)) {
            InstanceVisitor visitor(*instances_, meshes_, ray, query, state);
            query.traverse(instances_->tree.nodes(), ray, state, visitor);
        }
        if (!state.best) state.best = {};
        return state;
    }

    BinaryTraversals traversals_;
    std::vector<MeshLevel> meshes_;
    std::optional<InstanceLevel> instances_;
};

std::vector<MeshLevel> mesh_levels(std::span<const Mesh> meshes, const RayTreeOptions& options) {
    std::vector<MeshLevel> levels(meshes.size());
    tbb::parallel_for(std::size_t{0}, meshes.size(), [&](std::size_t i) {
        levels[i] = {meshes[i], BinaryLevel(build_box_bvh(meshes[i], options))};
    });
    return levels;
}

}  // namespace

std::unique_ptr<RayCaster> make_binary_caster(const Mesh& mesh, const RayTreeOptions& options) {
    const BinaryTraversals traversals = binary_traversals(options.traversal);
    return std::make_unique<BinaryCaster>(traversals, mesh_levels({&mesh, 1}, options),
                                          std::nullopt);
}

std::unique_ptr<RayCaster> make_binary_caster(std::span<const Mesh> meshes,
                                              const Placements& placements,
                                              const RayTreeOptions& options) {
    const BinaryTraversals traversals = binary_traversals(options.traversal);
    return std::make_unique<BinaryCaster>(
        traversals, mesh_levels(meshes, options),
        InstanceLevel{placements.placed, BinaryLevel(build_box_bvh(placements.boxes))});
}

}  // namespace pluck::accel
