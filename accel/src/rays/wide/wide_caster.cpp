#include "rays/wide/wide_caster.hpp"

#include <tbb/parallel_for.h>

#include "core/runtime/isa_changes.hpp"
#include "rays/wide/layout/wide_refit.hpp"
#include "rays/wide/layout/wide_writer.hpp"
#include "rays/wide/traversal/kernels.hpp"

namespace pluck::accel {
namespace {

template <class Layout>
class WideCaster final : public RayCaster {
public:
    explicit WideCaster(WideBvh<Layout> tree) : tree_(std::move(tree)) {}

    void intersect(std::span<const Ray> rays, std::span<Hit> hits,
                   const TraceOptions& options) const override {
        kernels().intersect(tree_, rays, hits, options);
    }

    void occluded(std::span<const Ray> rays, std::span<std::uint8_t> flags,
                  const TraceOptions& options) const override {
        kernels().occluded(tree_, rays, flags, options);
    }

    Hit intersect(const Ray& ray) const override { return kernels().intersect_one(tree_, ray); }
    bool occluded(const Ray& ray) const override { return kernels().occluded_one(tree_, ray); }

    void measure(std::span<const Ray> rays, std::span<RayCost> costs) const override {
        for (std::size_t i = 0; i < rays.size(); ++i)
            costs[i] = kernels().measure_one(tree_, rays[i]);
    }

    void visit_candidates(const ThickRay& ray, CandidateVisitor& visitor) const override {
        kernels().visit_candidates(tree_, ray, visitor);
    }

    std::unique_ptr<RayCaster> refitted(const Mesh& moved) const override {
        return std::make_unique<WideCaster>(refit(tree_, moved));
    }

    RayTreeStats stats() const override { return tree_.stats; }

private:
    // Looking them up takes three calls, which shows when a call traces one ray.
    const WideKernels<Layout>& kernels() const {
        return isa_changes == isa_changes_at_build_ ? kernels_at_build_ : wide_kernels(Layout{});
    }

    WideBvh<Layout> tree_;
    WideKernels<Layout> kernels_at_build_ = wide_kernels(Layout{});
    std::uint64_t isa_changes_at_build_ = isa_changes;
};

double triangle_level_cost(const WideLevel& level) {
    return level.sah_cost([](const auto&) { return simd_leaf_size; });
}

template <class Layout>
std::unique_ptr<RayCaster> build_caster(const Mesh& mesh, const RayTreeOptions& options) {
    WideLevel level(build_box_bvh(mesh, options));
    const double cost = triangle_level_cost(level);
    WideWriter<Layout> writer;
    writer.template reserve<typename Layout::Leaf>(level);
    writer.allocate();
    writer.write_triangles(level, mesh);
    return std::make_unique<WideCaster<Layout>>(
        std::move(writer).finish(level, {&mesh, 1}, level.plan.depth, cost));
}

template <class Layout>
std::unique_ptr<RayCaster> build_caster(std::span<const Mesh> meshes, const Placements& placements,
                                        const RayTreeOptions& options) {
    WideLevel top(build_box_bvh(placements.boxes));
    std::vector<WideLevel> levels(meshes.size());
    std::vector<double> costs(meshes.size());
    tbb::parallel_for(std::size_t{0}, meshes.size(), [&](std::size_t i) {
        levels[i] = WideLevel(build_box_bvh(meshes[i], options));
        costs[i] = triangle_level_cost(levels[i]);
    });

    WideWriter<Layout> writer;
    writer.template reserve<InstanceLeaf>(top);
    int mesh_depth = 0;
    for (WideLevel& level : levels) {
        writer.template reserve<typename Layout::Leaf>(level);
        mesh_depth = std::max(mesh_depth, level.plan.depth);
    }
    writer.allocate();
    writer.write_instances(top, placements.placed, levels);
    tbb::parallel_for(std::size_t{0}, meshes.size(),
                      [&](std::size_t i) { writer.write_triangles(levels[i], meshes[i]); });

    const double cost = top.sah_cost([&](const BinaryNode<Box3f>& leaf) {
        return costs[placements.placed[top.binary.order[leaf.first]].mesh];
    });
    return std::make_unique<WideCaster<Layout>>(
        std::move(writer).finish(top, meshes, top.plan.depth + mesh_depth, cost));
}

}  // namespace

std::unique_ptr<RayCaster> make_wide_caster(const Mesh& mesh, const RayTreeOptions& options) {
    return options.traversal == Traversal::compact ? build_caster<CompactLayout>(mesh, options)
                                                   : build_caster<FastLayout>(mesh, options);
}

std::unique_ptr<RayCaster> make_wide_caster(std::span<const Mesh> meshes,
                                            const Placements& placements,
                                            const RayTreeOptions& options) {
    return options.traversal == Traversal::compact
               ? build_caster<CompactLayout>(meshes, placements, options)
               : build_caster<FastLayout>(meshes, placements, options);
}

}  // namespace pluck::accel
