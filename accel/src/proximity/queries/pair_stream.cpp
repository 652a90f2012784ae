#include "proximity/queries/pair_stream.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace pluck::accel {
namespace {

Mesh run_of_triangles(const Mesh& mesh, std::uint32_t first, std::uint32_t count) {
    std::vector<Vec3f> vertices;
    std::vector<Vec3d> doubles;
    std::vector<Triangle> triangles;
    for (std::uint32_t i = 0; i < count; ++i) {
        for (const std::uint32_t vertex : mesh.triangles()[first + i]) {
            vertices.push_back(mesh.vertices()[vertex]);
            doubles.push_back(mesh.precise_vertex(vertex));
        }
        triangles.push_back({3 * i, 3 * i + 1, 3 * i + 2});
    }
    return Mesh(std::move(vertices), std::move(triangles), mesh.origin())
        .with_doubles(std::move(doubles));
}

}  // namespace

std::vector<TrianglePair> sorted(std::vector<TrianglePair> pairs) {
    std::ranges::sort(pairs, {}, [](TrianglePair p) { return std::uint64_t{p.a} << 32 | p.b; });
    return pairs;
}

bool stream_pairs(const ProximityTree& a, std::string_view preset, const FindPairs& find,
                  const PairVisitor& visit) {
    constexpr std::size_t most_held = 1 << 18;
    const auto total = static_cast<std::uint32_t>(a.mesh().triangles().size());
    bool any = false;
    for (std::uint32_t first = 0, count = total; first < total;) {
        count = std::min(count, total - first);
        const std::size_t most = count > 1 ? most_held : std::numeric_limits<std::size_t>::max();
        const std::vector<TrianglePair> pairs = find(
            count == total ? a : ProximityTree(run_of_triangles(a.mesh(), first, count), preset),
            first, most);
        if (pairs.size() >= most) {
            count = (count + 7) / 8;
            continue;
        }
        if (!pairs.empty()) visit(pairs);
        any |= !pairs.empty();
        first += count;
        if (pairs.size() < most_held / 4) count *= 2;
    }
    return any;
}

}  // namespace pluck::accel
