// Quads, boxes and geodesic spheres.
#include <array>
#include <cmath>
#include <map>

#include <pluck/internal/primitives.hpp>

namespace pluck::scenes {
namespace {

constexpr double golden = std::numbers::phi;
constexpr std::array<Vec3d, 12> icosahedron_corners{{{-1, golden, 0},
                                                     {1, golden, 0},
                                                     {-1, -golden, 0},
                                                     {1, -golden, 0},
                                                     {0, -1, golden},
                                                     {0, 1, golden},
                                                     {0, -1, -golden},
                                                     {0, 1, -golden},
                                                     {golden, 0, -1},
                                                     {golden, 0, 1},
                                                     {-golden, 0, -1},
                                                     {-golden, 0, 1}}};
constexpr std::array<Triangle, 20> icosahedron_faces{
    {{0, 11, 5},  {0, 5, 1},  {0, 1, 7},  {0, 7, 10}, {0, 10, 11}, {1, 5, 9}, {5, 11, 4},
     {11, 10, 2}, {10, 7, 6}, {7, 1, 8},  {3, 9, 4},  {3, 4, 2},   {3, 2, 6}, {3, 6, 8},
     {3, 8, 9},   {4, 9, 5},  {2, 4, 11}, {6, 2, 10}, {8, 6, 7},   {9, 8, 1}}};

class SphereWriter {
public:
    SphereWriter(MeshBuilder& builder, Vec3d center, double radius, int frequency)
        : builder_(builder), center_(center), radius_(radius), frequency_(frequency) {}

    // Row r of a face has r + 1 vertices, from its first corner down to the opposite edge.
    void add_face(const Triangle& face) {
        std::vector<std::uint32_t> above, row;
        for (int r = 0; r <= frequency_; ++r) {
            row.clear();
            for (int i = 0; i <= r; ++i) row.push_back(vertex(face, {frequency_ - r, r - i, i}));
            for (int i = 0; i < r; ++i) {
                builder_.add_triangle(above[i], row[i], row[i + 1]);
                if (i + 1 < r) builder_.add_triangle(above[i], row[i + 1], above[i + 1]);
            }
            above.swap(row);
        }
    }

private:
    // A vertex as a blend of the icosahedron's corners, which is the same from either face.
    using Blend = std::array<int, 12>;

    std::uint32_t vertex(const Triangle& face, std::array<int, 3> weights) {
        Blend blend{};
        Vec3d sum;
        for (int k = 0; k < 3; ++k) {
            blend[face[k]] = weights[k];
            sum += icosahedron_corners[face[k]] * static_cast<double>(weights[k]);
        }
        if (weights[0] == 0 || weights[1] == 0 || weights[2] == 0) {
            const auto [entry, is_new] = on_edges_.try_emplace(blend, builder_.next_vertex());
            if (!is_new) return entry->second;
        }
        const Vec3d normal = normalize(sum);
        return builder_.add_vertex(center_ + normal * radius_, normal);
    }

    MeshBuilder& builder_;
    Vec3d center_;
    double radius_;
    int frequency_;
    std::map<Blend, std::uint32_t> on_edges_;
};

}  // namespace

Transform rotation_about(Vec3d axis, double angle) {
    const Vec3d v = normalize(axis) * std::sin(angle / 2);
    return rotation_from_quaternion(v.x, v.y, v.z, std::cos(angle / 2));
}

Vec3d perpendicular(Vec3d direction) {
    const bool near_x = std::abs(direction.x) > 0.7 * length(direction);
    return normalize(cross(direction, near_x ? Vec3d{0, 1, 0} : Vec3d{1, 0, 0}));
}

void add_quad(MeshBuilder& builder, Vec3d a, Vec3d b, Vec3d c, Vec3d d) {
    const std::uint32_t first = builder.next_vertex();
    for (const Vec3d& corner : {a, b, c, d}) builder.add_vertex(corner);
    builder.add_quad(first, first + 1, first + 2, first + 3);
}

void add_box(MeshBuilder& builder, const Box3d& box, const Transform& transform) {
    const std::uint32_t first = builder.next_vertex();
    for (int corner = 0; corner < 8; ++corner) {
        builder.add_vertex(transform.point({(corner & 1 ? box.upper : box.lower).x,
                                            (corner & 2 ? box.upper : box.lower).y,
                                            (corner & 4 ? box.upper : box.lower).z}));
    }
    constexpr std::uint32_t faces[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                           {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    for (const auto& [a, b, c, d] : faces) {
        builder.add_quad(first + a, first + b, first + c, first + d);
    }
}

void add_sphere(MeshBuilder& builder, Vec3d center, double radius, int frequency) {
    SphereWriter writer(builder, center, radius, frequency);
    for (const Triangle& face : icosahedron_faces) writer.add_face(face);
}

}  // namespace pluck::scenes
