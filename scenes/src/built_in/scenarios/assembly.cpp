// A stand-in for the car assemblies of Ytterlid and Shellshear, which are not public.
#include <cmath>

#include <pluck/internal/primitives.hpp>
#include <pluck/internal/scenarios.hpp>
#include <pluck/internal/split_mix.hpp>

namespace pluck::scenes {
namespace {

constexpr Vec3d half_bay{2, 1, 1};

// The middle of the passage, which winds through the bay along x.
Vec3d passage_at(double x) {
    return {x, 0.25 * std::sin(1.5 * x), 0.15 * std::cos(2 * x)};
}

// Whether a rod leaves the passage free. The pump needs a little more than is kept for it.
bool clears_passage(Vec3d from, Vec3d to, double radius) {
    constexpr double passage_radius = 0.27;
    constexpr int samples = 40;
    for (int i = 0; i <= samples; ++i) {
        const Vec3d point = from + (to - from) * (static_cast<double>(i) / samples);
        if (length(point - passage_at(point.x)) < passage_radius + radius) return false;
    }
    return true;
}

void add_rod(MeshBuilder& builder, Vec3d from, Vec3d to, double radius, int sides) {
    const TubePoint ends[] = {{from, radius}, {to, radius}};
    add_tube(builder, ends, sides, TubeEnds::capped);
}

// Straight runs along the axes, joined by rounded elbows.
void try_pipe(MeshBuilder& builder, SplitMix64& random) {
    constexpr double elbow = 0.07;
    const double radius = random.between(0.008, 0.035);
    std::vector<TubePoint> path{{random.in_cube() * half_bay, radius}};
    auto axis = static_cast<int>(random.between(0, 3));
    Vec3d heading;
    heading[axis] = -std::copysign(1.0, path[0].center[axis]);
    for (int run = 0; run < 3; ++run) {
        const Vec3d from = path.back().center, to = from + heading * random.between(0.2, 0.9);
        if (!clears_passage(from, to + heading * elbow, radius)) return;
        axis = (axis + static_cast<int>(random.between(1, 3))) % 3;
        Vec3d next;
        next[axis] = -std::copysign(1.0, to[axis]);
        for (int step = 0; step <= 4; ++step) {
            const double angle = full_turn * step / 16;
            const Vec3d around = heading * std::sin(angle) + next * (1 - std::cos(angle));
            path.push_back({to + around * elbow, radius});
        }
        heading = next;
    }
    add_tube(builder, path, 12, TubeEnds::capped);
}

// A bracket with a row of bolts.
void try_plate(MeshBuilder& builder, SplitMix64& random) {
    const Vec3d half_size{random.between(0.1, 0.4), random.between(0.03, 0.1), 0.004};
    const Vec3d axis = random.in_cube();
    Transform place = rotation_about(axis, random.between(0, full_turn));
    place.translation = random.in_cube() * half_bay;
    const auto at = [&](double x, double z) { return place.point({x * half_size.x, 0, z}); };
    if (!clears_passage(at(-1, 0), at(1, 0), half_size.y)) return;
    add_box(builder, {-half_size, half_size}, place);
    for (const double x : {-0.8, 0.0, 0.8}) add_rod(builder, at(x, -0.02), at(x, 0.02), 0.01, 8);
}

void try_tank(MeshBuilder& builder, SplitMix64& random) {
    const Vec3d center = random.in_cube() * half_bay;
    const double radius = random.between(0.05, 0.15);
    if (clears_passage(center, center, radius)) add_sphere(builder, center, radius, 5);
}

Mesh cluttered_bay() {
    MeshBuilder builder;
    SplitMix64 random(3);
    for (int i = 0; builder.triangles.size() < 100'000; ++i) {
        try_pipe(builder, random);
        try_plate(builder, random);
        if (i % 8 == 0) try_tank(builder, random);
    }
    return builder.take_mesh();
}

// A ribbed housing along y, with a shaft, a flange and a ring of bolts.
Mesh pump() {
    MeshBuilder builder;
    add_torus(builder, 0.24, 0.04, 96, 16);
    add_grid(builder, {64, 60, true}, [](double u, double v) {
        const double radius = 0.17 * std::sqrt(1.001 - std::pow(2 * v - 1, 4)) +
                              0.01 * std::sin(full_turn * 8 * u) * std::sin(full_turn * v / 2);
        return Vec3d{radius * std::sin(full_turn * u), 0.6 * v - 0.3,
                     radius * std::cos(full_turn * u)};
    });
    add_rod(builder, {0, -0.45, 0}, {0, 0.5, 0}, 0.03, 48);
    add_rod(builder, {0, -0.01, 0}, {0, 0.01, 0}, 0.23, 96);
    for (int i = 0; i < 12; ++i) {
        const Vec3d foot = rotation_about({0, 1, 0}, full_turn * i / 12).point({0.19, 0, 0});
        add_rod(builder, foot - Vec3d{0, 0.15, 0}, foot + Vec3d{0, 0.15, 0}, 0.008, 16);
    }
    return builder.take_mesh();
}

}  // namespace

Scenario cluttered_assembly(int frames) {
    const auto motion = [](double time) {
        const double x = 3.8 * time - 2.8;  // from outside the bay to well inside
        const Vec3d heading = normalize(passage_at(x + 0.3) - passage_at(x - 0.3));
        const Vec3d side = normalize(cross(heading, {0, 0, 1}));
        const Transform in_passage{side, heading, cross(side, heading), passage_at(x)};
        return FramePoses{{}, in_passage * rotation_about({0, 1, 0}, 4 * time)};
    };
    return {cluttered_bay(), pump(), sample_motion(frames, motion)};
}

}  // namespace pluck::scenes
