#include <nanobind/stl/vector.h>

#include <algorithm>
#include <optional>
#include <utility>

#include <pluck/error.hpp>
#include <pluck/internal/world_ray_tree.hpp>

#include "arrays.hpp"
#include "threads.hpp"

namespace pluck::python {
namespace {

// The rays of a large block share more nodes, but it must stay in the cache and leave work for
// other threads.
std::size_t ray_block(std::size_t batch_size) {
    constexpr std::size_t least = 1024, most = 4096, blocks_wanted = 32;
    return std::clamp(batch_size / blocks_wanted, least, most);
}

class RayBatch {
public:
    RayBatch(nb::handle origins, nb::handle directions, nb::handle t_min, nb::handle t_max)
        : origins_(origins, "origins", Item::vector),
          directions_(directions, "directions", Item::vector),
          t_min_(t_min, "t_min", Item::number),
          t_max_(t_max, "t_max", Item::number),
          shape_(broadcast({&origins_, &directions_, &t_min_, &t_max_})) {}

    const Shape& shape() const { return shape_; }

    /// Calls `work(first, rays)` for each block.
    template <class Work>
    void for_each(const Work& work) const {
        // One ray takes less time than handing over the GIL can.
        if (shape_.size() == 1) {
            WorldRay ray;
            return work(0, read(0, {&ray, 1}));
        }
        const std::size_t size = shape_.size();
        for_each_block(size, ray_block(size), [&](std::size_t first, std::size_t count) {
            std::vector<WorldRay> rays(count);
            work(first, read(first, rays));
        });
    }

private:
    std::span<const WorldRay> read(std::size_t first, std::span<WorldRay> rays) const {
        const std::size_t count = rays.size();
        origins_.read_vectors(first, count, [=](std::size_t i, Vec3d p) { rays[i].origin = p; });
        directions_.read_vectors(first, count,
                                 [=](std::size_t i, Vec3d d) { rays[i].direction = d; });
        t_min_.read_numbers(first, count, [=](std::size_t i, double t) { rays[i].t_min = t; });
        t_max_.read_numbers(first, count, [=](std::size_t i, double t) { rays[i].t_max = t; });
        return rays;
    }

    Operand origins_, directions_, t_min_, t_max_;
    Shape shape_;
};

class HitArrays {
public:
    HitArrays(const Shape& shape, const WorldRayTree& tree)
        : t_(shape), u_(shape), v_(shape), triangle_(shape) {
        if (tree.has_instances()) instance_.emplace(shape);
    }

    void set(std::size_t i, const InstanceHit& hit) const {
        t_[i] = hit.t;
        u_[i] = hit.u;
        v_[i] = hit.v;
        triangle_[i] = to_id(hit.triangle);
        if (instance_) (*instance_)[i] = hit ? to_id(hit.instance) : -1;
    }

    nb::tuple result() const {
        return nb::make_tuple(t_.result(), triangle_.result(), u_.result(), v_.result(),
                              instance_ ? instance_->result() : nb::none());
    }

private:
    Output<double> t_, u_, v_;
    Output<std::int32_t> triangle_;
    std::optional<Output<std::int32_t>> instance_;
};

RayTreeOptions tree_options(bool spatial_splits, bool compact) {
    return {.builder = spatial_splits ? Builder::sbvh : Builder::sah,
            .traversal = compact ? Traversal::compact : Traversal::wide};
}

WorldRayTree make_ray_tree(const Mesh& mesh, bool spatial_splits, bool compact) {
    return without_gil([&] { return WorldRayTree(mesh, tree_options(spatial_splits, compact)); });
}

WorldRayTree make_instance_tree(std::vector<Mesh> meshes, nb::handle index_array,
                                nb::handle transform_array, bool spatial_splits, bool compact) {
    const auto indices = values_of<std::int32_t>(index_array);
    const Operand transforms(transform_array, "transforms", Item::matrix);
    if (transforms.shape().size() != indices.size()) {
        throw InputError("there must be a mesh index for each of the transforms");
    }
    const WithoutGil released;
    std::vector<MeshInstance> instances(indices.size());
    for (std::size_t i = 0; i < instances.size(); ++i) {
        instances[i] = {static_cast<std::uint32_t>(indices[i]), transforms.transform(i)};
    }
    try {
        return {std::move(meshes), std::move(instances), tree_options(spatial_splits, compact)};
    } catch (const InputError& error) {
        throw InputError(std::string("transforms: ") + error.what());
    }
}

nb::tuple intersect(const WorldRayTree& tree, nb::handle origins, nb::handle directions,
                    nb::handle t_min, nb::handle t_max, nb::handle exact_flag) {
    const bool exact = to_flag(exact_flag);
    if (exact && tree.has_instances()) throw InputError("exact needs a tree over one mesh");
    const RayBatch batch(origins, directions, t_min, t_max);
    const HitArrays arrays(batch.shape(), tree);
    batch.for_each([&](std::size_t first, std::span<const WorldRay> rays) {
        if (exact) {
            std::vector<WorldHit> hits(rays.size());
            cast_rays(tree.tree(), rays, hits);
            for (std::size_t i = 0; i < hits.size(); ++i) arrays.set(first + i, {hits[i]});
        } else if (rays.size() == 1) {
            InstanceHit hit;
            tree.intersect(rays, {&hit, 1});
            arrays.set(first, hit);
        } else {
            std::vector<InstanceHit> hits(rays.size());
            tree.intersect(rays, hits);
            for (std::size_t i = 0; i < hits.size(); ++i) arrays.set(first + i, hits[i]);
        }
    });
    return arrays.result();
}

nb::object occluded(const WorldRayTree& tree, nb::handle origins, nb::handle directions,
                    nb::handle t_min, nb::handle t_max) {
    const RayBatch batch(origins, directions, t_min, t_max);
    const Output<std::uint8_t> flags(batch.shape());
    batch.for_each([&](std::size_t first, std::span<const WorldRay> rays) {
        tree.occluded(rays, flags.block(first, rays.size()));
    });
    return flags.result();
}

nb::tuple intersect_all(const WorldRayTree& tree, nb::handle origins, nb::handle directions,
                        nb::handle t_min, nb::handle t_max) {
    const RayBatch batch(origins, directions, t_min, t_max);
    const Output<std::int32_t> counts(batch.shape());
    const std::size_t block_size = ray_block(batch.shape().size());
    std::vector<std::vector<Crossing>> blocks(batch.shape().size() / block_size + 1);
    batch.for_each([&](std::size_t first, std::span<const WorldRay> rays) {
        std::ranges::fill(counts.block(first, rays.size()), 0);
        for (Crossing& crossing : blocks[first / block_size] = tree.crossings(rays)) {
            ++counts[crossing.ray += first];
        }
    });

    std::size_t total = 0;
    for (const auto& block : blocks) total += block.size();
    const HitArrays arrays({total}, tree);
    const Output<std::int64_t> ray({total});
    std::size_t next = 0;
    for (const auto& block : blocks) {
        for (const Crossing& crossing : block) {
            ray[next] = static_cast<std::int64_t>(crossing.ray);
            arrays.set(next++, crossing);
        }
    }
    return nb::make_tuple(arrays.result(), ray.result(), counts.result());
}

// The points or the normals of hits, in a flat list.
nb::object hit_vectors(const WorldRayTree& tree, nb::handle instance_array,
                       nb::handle triangle_array, nb::handle u_array, nb::handle v_array,
                       bool normals) {
    const auto instances = values_of<std::int32_t>(instance_array);
    const auto triangles = values_of<std::int32_t>(triangle_array);
    const auto u = values_of<double>(u_array), v = values_of<double>(v_array);
    const std::size_t size = std::min({instances.size(), triangles.size(), u.size(), v.size()});
    const Output<Vec3d> vectors({size});
    for_each_block(size, ray_block(size), [&](std::size_t first, std::size_t count) {
        for (std::size_t i = first; i < first + count; ++i) {
            const InstanceHit hit{{0, u[i], v[i], static_cast<std::uint32_t>(triangles[i])},
                                  static_cast<std::uint32_t>(instances[i])};
            vectors[i] = !tree.holds(hit) ? no_point : normals ? tree.normal(hit) : tree.point(hit);
        }
    });
    return vectors.result();
}

}  // namespace

void bind_rays(nb::module_& module) {
    nb::class_<WorldRayTree>(module, "RayTree").def("bytes", [](const WorldRayTree& tree) {
        return tree.tree().stats().bytes;
    });
    define(module, "make_ray_tree", make_ray_tree);
    define(module, "make_instance_tree", make_instance_tree);
    define(module, "intersect", intersect);
    define(module, "occluded", occluded);
    define(module, "intersect_all", intersect_all);
    define(module, "hit_vectors", hit_vectors);
}

}  // namespace pluck::python
