// The state of one ray during its traversal of a wide BVH.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>

#include <pluck/accel/ray.hpp>

#include "rays/instances/seams.hpp"
#include "rays/wide/layout/layout.hpp"

namespace pluck::accel {

enum class Goal { nearest_hit, any_hit };

template <Goal goal>
using Result = std::conditional_t<goal == Goal::nearest_hit, Hit, std::uint8_t>;

/// The id of the best triangle before there is one. As the largest, it loses every tie.
inline constexpr std::int32_t no_id = std::numeric_limits<std::int32_t>::max();

/// A direction's small components are raised to this share of its largest, so that no slab
/// distance is NaN or infinite. The boxes' padding is far wider than the turn this gives the ray.
inline constexpr float least_slope = 0x1p-50f;

/// Directions with lengths in this range need no scaling, which changes no bit of a result.
inline constexpr float least_ordinary_length = 0x1p-12f, greatest_ordinary_length = 0x1p24f;

/// A ray as the box test takes it. Each array is one block of a vector.
struct SlabRay {
    std::array<float, 4> inverse;            ///< Of the direction; then t_min.
    std::array<float, 4> offset;             ///< The origin times `inverse`; then the scale of t.
    std::array<std::int32_t, 4> near_plane;  ///< Bytes into a node, for each axis; then the octant.
};

/// Stands for the one mesh of a tree without instances.
inline constexpr Placement sole_placement{};

/// The direction is scaled by a power of two to about unit length, and the distances to match. The
/// first cache line is all that a step through a node reads.
struct alignas(64) RayState : SlabRay {
    std::array<float, 4> best;  ///< t, u, v and the bits of the triangle's id.

    // For leaves, with the longest axis of the direction last.
    std::array<float, 4> origin;  ///< Then t_min.
    std::array<float, 4> shear;
    std::array<std::int32_t, 4> axes;  ///< Bytes into a leaf.

    const Ray* ray;
    std::uint32_t best_instance;  ///< Up to date between instances.
    std::uint16_t bottom;         ///< Where its stack starts, in a stream.

    // The instance it is in.
    const Placement* placement;
    std::int32_t id_outside;  ///< The best id when it entered.
    SlabRay outside;          ///< The ray when it entered.

    /// For kernels that read a whole block: t_min in `inverse` and `origin`, t_max in `best`.
    static constexpr int t_min_lane = 3, t_max_lane = 0;

    float t_min() const { return inverse[t_min_lane]; }
    float t_max() const { return best[t_max_lane]; }
    const float* t_max_block() const { return best.data(); }
    float t_scale() const { return offset[3]; }
    void set_t_scale(float scale) { offset[3] = scale; }
    std::int32_t octant() const { return near_plane[3]; }
    float best_u() const { return best[1]; }
    float best_v() const { return best[2]; }
    std::int32_t best_id() const { return std::bit_cast<std::int32_t>(best[3]); }
    void set_best_id(std::int32_t id) { best[3] = std::bit_cast<float>(id); }

    /// Keeps a lane's hit if it precedes the best so far. No branch: that is as good as random.
    template <class Hits>
    void keep_if_nearer(const Hits& hits, std::size_t lane, std::uint32_t id) {
        // No distance is negative, so their bits order them. Adding zero sees to -0.
        const auto rank = [](float distance, std::int64_t triangle) {
            return (std::int64_t{std::bit_cast<std::int32_t>(distance)} << 32) + triangle;
        };
        const float t = hits.t[lane] + 0.0f;
        std::array<float, 4> discarded;
        std::array places{&discarded, &best};
        *places[rank(t, id) < rank(t_max(), best_id())] = {t, hits.u[lane], hits.v[lane],
                                                           std::bit_cast<float>(id)};
    }

    /// Tests a lane that floats show to be only just missed, in an instance. Sets its t, u and v.
    template <class Hits>
    [[gnu::noinline]] bool hits_at_seam(const VertexLeaf& leaf, Hits& hits,
                                        std::size_t lane) const {
        const Ray scaled{ray->origin, t_min(), ray->direction * t_scale(), t_max()};
        return hits.test_at_seam(lane, *placement, scaled, leaf.triangle(lane % simd_leaf_size));
    }

    /// A hit in the caller's terms. Adding zero turns a negative zero positive.
    Hit to_hit(float t, float u, float v, std::uint32_t id, std::uint32_t in_instance) const {
        return {t * t_scale() + 0.0f, u + 0.0f, v + 0.0f, id, in_instance};
    }

    void write_result(std::uint8_t& occluded) const { occluded = best_id() != no_id; }
    void write_result(Hit& hit) const {
        // No branch: whether a ray hit is as good as random.
        const std::uint32_t miss = best_id() == no_id;
        const std::array<float, 2> t{t_max(), Hit{}.t};
        hit = to_hit(t[miss], best_u(), best_v(), best_id() | -miss, best_instance);
    }
};

/// Beside each entry of a stack, at this many places further on, is the distance to its box.
struct StackDistances {
    std::ptrdiff_t shift;

    float* at(Ref* entry) const { return reinterpret_cast<float*>(entry + shift); }
};

/// Vector loads and stores reach this far past the end of a stack.
inline constexpr std::size_t stack_overhang = 16;

/// Room for the deepest tree over instances, the deepest mesh in it, and the overhang.
inline constexpr std::size_t max_stack_size = stack_size_for(2 * max_tree_depth) + stack_overhang;

using Filter = decltype(TraceOptions::filter);

/// A ray's place in its chunk.
using RayNumber = std::int32_t;

inline constexpr std::size_t max_chunk_size = 4096;

/// Part of a batch.
template <Goal goal>
struct Chunk {
    std::span<const Ray> rays;
    Result<goal>* results;
    const Filter* filter;  ///< Or null.
};

}  // namespace pluck::accel
