#include "rays/precise/crossings.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <span>
#include <utility>

namespace pluck::accel {
namespace {

std::pair<double, std::uint32_t> hit_order(const WorldHit& hit) {
    return {hit.t, hit.triangle};
}

class NearestCandidate final : public CandidateVisitor {
public:
    NearestCandidate(const Mesh& mesh, const PreciseRay& ray) : mesh_(mesh), ray_(ray) {}

    float visit(std::uint32_t triangle) override {
        const Corners corners = mesh_.precise_corners(triangle);
        const WorldHit hit = ray_.intersect(corners, ray_.weights(corners), triangle);
        if (hit_order(hit) < hit_order(best)) best = hit;
        return ray_.thick_limit(std::min(best.t, ray_.t_max()));
    }

    WorldHit best;

private:
    const Mesh& mesh_;
    const PreciseRay& ray_;
};

struct WeightedHit {
    WorldHit hit;
    EdgeWeights weights;
};

class AllCandidates final : public CandidateVisitor {
public:
    AllCandidates(const Mesh& mesh, const TriangleCopies& copies, const PreciseRay& ray)
        : mesh_(mesh), copies_(copies), ray_(ray) {}

    float visit(std::uint32_t triangle) override {
        triangles_.push_back(triangle);
        return ray_.thick_limit(ray_.t_max());
    }

    void add_crossings_to(std::vector<WorldHit>& hits) {
        const std::size_t first = hits.size();
        std::vector<WeightedHit> on_edges = test_candidates(hits);
        std::ranges::sort(on_edges, {}, [](const WeightedHit& h) { return hit_order(h.hit); });
        for (std::span<WeightedHit> rest = on_edges; !rest.empty();) {
            const double end = rest[0].hit.t + ray_.resolution(rest[0].hit.t);
            std::size_t count = 1;
            while (count < rest.size() && rest[count].hit.t <= end) ++count;
            for (const WeightedHit& kept : rest.first(crossings_among(rest.first(count)))) {
                hits.push_back(kept.hit);
            }
            rest = rest.subspan(count);
        }
        const std::span added = std::span(hits).subspan(first);
        std::ranges::sort(added, {}, hit_order);
        for (WorldHit& hit : added) hit = ray_.to_world(hit);
    }

private:
    // Adds the hits inside triangles, and returns those on their edges and corners.
    std::vector<WeightedHit> test_candidates(std::vector<WorldHit>& hits) {
        std::ranges::sort(triangles_);
        triangles_.erase(std::unique(triangles_.begin(), triangles_.end()), triangles_.end());
        std::erase_if(triangles_, [&](std::uint32_t triangle) {
            return ray_.weights(mesh_.precise_corners(triangle)).on_both_sides();
        });
        copies_.drop_from(triangles_);
        std::vector<WeightedHit> on_edges;
        for (const std::uint32_t triangle : triangles_) {
            const Corners corners = mesh_.precise_corners(triangle);
            const EdgeWeights weights = ray_.weights(corners);
            const WorldHit hit = ray_.intersect(corners, weights, triangle);
            if (hit && weights.zeros() == 0) {
                hits.push_back(hit);
            } else {
                count_edges(corners, weights);
                if (hit) on_edges.push_back({hit, weights});
            }
        }
        return on_edges;
    }

    // The hits are all at one place. A ray that is nudged off the edges crosses a closed surface an
    // even number of times in all, so one sheet is crossed here if the nudged ray hits an odd
    // number.
    std::size_t crossings_among(std::span<const WeightedHit> hits) const {
        std::size_t forth = 0, back = 0;
        bool on_border = false, several_sheets = false;
        for (const auto& [hit, weights] : hits) {
            const Corners corners = mesh_.precise_corners(hit.triangle);
            forth += ray_.hits_when_nudged(corners, weights, 1);
            back += ray_.hits_when_nudged(corners, weights, -1);
            for (int i = 0; i < 3; ++i) {
                if (weights.values[i] != 0) continue;
                const std::size_t uses = edge_uses_.at(edge_key(corners, i));
                on_border |= uses == 1;
                several_sheets |= uses > 2;
            }
        }
        // The border of an open surface belongs to it, as it does for the nearest hit.
        if (!several_sheets) return on_border ? 1 : forth % 2;
        // Where the ray only touches, one of the nudges takes it clear.
        return forth % 2 == back % 2 ? std::min(forth, back) : forth;
    }

    using EdgeKey = std::array<std::array<double, 3>, 2>;

    static EdgeKey edge_key(const Corners& corners, int opposite) {
        const Vec3d &p = corners[(opposite + 1) % 3], &q = corners[(opposite + 2) % 3];
        EdgeKey key{{{p.x, p.y, p.z}, {q.x, q.y, q.z}}};
        if (key[1] < key[0]) std::swap(key[0], key[1]);
        return key;
    }

    void count_edges(const Corners& corners, const EdgeWeights& weights) {
        for (int i = 0; i < 3; ++i) {
            if (weights.values[i] == 0) ++edge_uses_[edge_key(corners, i)];
        }
    }

    const Mesh& mesh_;
    const TriangleCopies& copies_;
    const PreciseRay& ray_;
    std::vector<std::uint32_t> triangles_;
    std::map<EdgeKey, std::size_t> edge_uses_;  // of the edges that the ray meets
};

}  // namespace

WorldHit nearest_hit(const RayCaster& caster, const Mesh& mesh, const WorldRay& ray) {
    const PreciseRay precise(ray, mesh);
    NearestCandidate nearest(mesh, precise);
    if (const auto& thick = precise.thick()) caster.visit_candidates(*thick, nearest);
    return precise.to_world(nearest.best);
}

void add_crossings(const RayCaster& caster, const Mesh& mesh, const TriangleCopies& copies,
                   const WorldRay& ray, std::vector<WorldHit>& hits) {
    const PreciseRay precise(ray, mesh);
    AllCandidates all(mesh, copies, precise);
    if (const auto& thick = precise.thick()) caster.visit_candidates(*thick, all);
    all.add_crossings_to(hits);
}

}  // namespace pluck::accel
