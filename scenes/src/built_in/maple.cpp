// A tree that forks in three again and again, with autumn leaves on its twigs and on the ground.
#include <array>
#include <cmath>

#include "built_in/generators.hpp"

namespace pluck::scenes {
namespace {

struct Branch {
    Vec3d start, direction;
    double length, radius;
    // Each has a seed of its own, so that more levels add twigs to the very same tree.
    std::uint64_t seed;
};

class MapleGenerator {
public:
    explicit MapleGenerator(SceneBuilder& builder) : builder_(builder) {
        // A level triples the twigs, each of which needs about this many triangles with its leaves.
        constexpr double per_twig = 130;
        levels_ = std::max(2, static_cast<int>(std::log(builder.budget / per_twig) / std::log(3)));
    }

    void grow() {
        builder_.start_part("wood");
        builder_.use_material(matte(web_color(0x4C3C32)));
        add_bough({{0, -0.1, 0}, {0.08, 1, 0}, 1.9, 0.27, 7}, 0);
        add_foliage();
    }

private:
    static constexpr int leaf_triangles = 8, shades = 24;

    void add_bough(const Branch& branch, int level) {
        SplitMix64 rng(branch.seed);
        const int steps = level < 3 ? 5 : 2, sides = std::max(3, 2 * (levels_ - level) + 1);
        std::vector<TubePoint> path{{branch.start, branch.radius * (level == 0 ? 1.5 : 1)}};
        Vec3d direction = branch.direction;
        for (int step = 1; step <= steps; ++step) {
            direction = normalize(direction + rng.in_cube() * 0.16);
            path.push_back({path.back().center + direction * (branch.length / steps),
                            branch.radius * (1 - 0.25 * step / steps)});
        }
        add_tube(builder_, path, sides, TubeEnds::open);
        if (level + 1 >= levels_) twigs_.push_back({branch.start, path.back().center});
        if (level == levels_) return;

        const double first_turn = rng.between(0, full_turn);
        for (int fork = 0; fork < 3; ++fork) {
            const Vec3d aside = rotation_about(direction, first_turn + fork * full_turn / 3)
                                    .vector(perpendicular(direction));
            const double spread = fork == 0 ? 0.35 : rng.between(0.7, 1.15);
            add_bough({.start = path.back().center - direction * (branch.radius * 0.5),
                       .direction = normalize(direction + aside * spread + Vec3d{0, 0.06, 0}),
                       .length = branch.length * rng.between(0.64, 0.84),
                       .radius = branch.radius * (fork == 0 ? 0.7 : 0.54),
                       .seed = rng.bits()},
                      level + 1);
        }
    }

    // Five lobes, fanned out from the stalk.
    void add_leaf(Vec3d stalk, Vec3d normal, double size, double turn) {
        constexpr std::array<Vec3d, leaf_triangles + 1> outline{{{0.45, -0.08},
                                                                 {0.25, 0.16},
                                                                 {0.56, 0.6},
                                                                 {0.14, 0.42},
                                                                 {0, 1},
                                                                 {-0.14, 0.42},
                                                                 {-0.56, 0.6},
                                                                 {-0.25, 0.16},
                                                                 {-0.45, -0.08}}};
        const Vec3d across = rotation_about(normal, turn).vector(perpendicular(normal));
        const Vec3d along = cross(normal, across);
        const std::uint32_t first = builder_.add_vertex(stalk);
        for (const Vec3d& point : outline) {
            const double fold = 0.3 * std::abs(point.x);
            builder_.add_vertex(stalk +
                                (across * point.x + along * point.y + normal * fold) * size);
        }
        for (int i = 1; i <= leaf_triangles; ++i)
            builder_.add_triangle(first, first + i, first + i + 1);
    }

    void add_foliage() {
        constexpr std::array<std::uint32_t, 5> autumn{0xA01420, 0xD83018, 0xF06C14, 0xF8A820,
                                                      0xE8CC38};
        builder_.start_part("leaves");
        const auto first_shade = static_cast<std::uint32_t>(builder_.scene.materials.size());
        for (int i = 0; i < shades; ++i)
            builder_.use_material(matte(color_ramp(autumn, i / (shades - 1.0)) * 0.9f));

        const auto count = std::max<std::size_t>(200, builder_.remaining_budget() / leaf_triangles);
        const double size = std::min(0.6, 22 / std::sqrt(count));
        builder_.vertices.reserve(builder_.vertices.size() + count * (leaf_triangles + 2));
        builder_.normals.reserve(builder_.vertices.capacity());
        SplitMix64 rng(1);
        for (std::size_t i = 0; i < count; ++i) {
            const auto [from, to] = twigs_[i * twigs_.size() / count];
            const Vec3d scatter = rng.in_cube(), tilt = rng.in_cube();
            Vec3d stalk = from + (to - from) * rng.between(0.3, 1.1) + scatter * (1.3 * size);
            const double ripeness = 0.5 + 0.2 * std::sin(1.1 * stalk.x + 0.7 * stalk.z + 3) -
                                    0.11 * (stalk.y - 4.6) + rng.between(-0.17, 0.17);
            builder_.material = first_shade + std::clamp<int>(ripeness * shades, 0, shades - 1);
            const bool fallen = i % 7 == 0;
            if (fallen) {
                const double reach = 1.5 * std::sqrt(-2 * std::log(rng.between(1e-3, 1)));
                stalk = around_y(rng.between(0, 1), reach, size * (0.2 + 0.15 * scatter.y));
            }
            const Vec3d normal = normalize(Vec3d{0, 1, 0} + tilt * (fallen ? 0.2 : 0.95));
            add_leaf(stalk, normal, size, rng.between(0, full_turn));
        }
    }

    SceneBuilder& builder_;
    int levels_;
    std::vector<std::array<Vec3d, 2>> twigs_;
};

}  // namespace

void generate_maple(SceneBuilder& builder) {
    builder.use_material(matte(web_color(0x74804C)));
    builder.add_floor(400);
    MapleGenerator(builder).grow();
    builder.add_sky({0.85f, 0.88f, 0.9f}, {0.2f, 0.4f, 0.85f});
    builder.add_sun({-0.8, 0.62, 0.75}, {3.6f, 3.1f, 2.4f}, 2);
    builder.add_sun({0.8, 0.15, 0.6}, {0.5f, 0.42f, 0.35f}, 20);
    builder.set_camera({0, 2.3, 15}, {0.2, 3, 0}, 33, 1200, 900);
}

}  // namespace pluck::scenes
