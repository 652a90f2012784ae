// The scenarios of Larsson and Akenine-Moeller, and the planes of Ytterlid and Shellshear.
#include <pluck/internal/scenarios.hpp>

#include <cmath>

#include <pluck/internal/primitives.hpp>
#include <pluck/internal/split_mix.hpp>

namespace pluck::scenes {
namespace {

Transform moved_by(Vec3d offset) {
    return {.translation = offset};
}

Transform euler_rotation(Vec3d angles) {
    return rotation_about({0, 0, 1}, angles.z) * rotation_about({0, 1, 0}, angles.y) *
           rotation_about({1, 0, 0}, angles.x);
}

Mesh geodesic_sphere(double radius, int frequency) {
    MeshBuilder builder;
    add_sphere(builder, {}, radius, frequency);
    return builder.take_mesh();
}

// The trefoil lies on a torus, and this is the torus's normal there.
Vec3d trefoil_normal(double angle) {
    const double level = std::cos(3 * angle);
    return {level * std::cos(2 * angle), level * std::sin(2 * angle), std::sin(3 * angle)};
}

Vec3d trefoil(double angle) {
    return Vec3d{std::cos(2 * angle), std::sin(2 * angle), 0} * 2.0 + trefoil_normal(angle);
}

// A tube that winds around the trefoil, half a turn from its twin if `phase` differs by that.
Mesh knot_strand(int rings, int sides, double phase) {
    constexpr double offset = 0.2, radius = 0.19, twists = 5;
    std::vector<TubePoint> path;
    for (int i = 0; i < rings; ++i) {
        const double angle = full_turn * i / rings;
        const Vec3d tangent = trefoil(angle + 1e-4) - trefoil(angle - 1e-4);
        const Transform twist = rotation_about(tangent, twists * angle + phase);
        path.push_back({trefoil(angle) + twist.vector(trefoil_normal(angle)) * offset, radius});
    }
    MeshBuilder builder;
    add_tube(builder, path, sides, TubeEnds::joined);
    return builder.take_mesh();
}

// A ball with limbs and hollows, which stands in for a scanned figure.
Mesh lumpy_model() {
    MeshBuilder builder;
    add_sphere(builder, {}, 1, 32);
    for (Vec3f& vertex : builder.vertices) {
        const Vec3d p(vertex);
        const double limbs = std::sin(4 * p.x + 1) * std::sin(3 * p.y + 2) * std::sin(4 * p.z);
        const double ripples = std::sin(17 * p.x) * std::sin(19 * p.y + 13 * p.z);
        vertex = Vec3f(p * Vec3d{1.5, 1, 0.7} * (std::exp(0.8 * limbs) + 0.02 * ripples));
    }
    return builder.take_mesh();
}

Mesh bent_plane(std::uint64_t seed) {
    MeshBuilder builder;
    add_grid(builder, {100, 100}, [](double u, double v) {
        const double beyond_fold = std::max(u - 0.5, 0.0), slope = std::sqrt(0.5);
        return Vec3d{u - beyond_fold * (1 - slope), v, beyond_fold * slope};
    });
    SplitMix64 random(seed);
    for (Vec3f& vertex : builder.vertices) vertex.z += static_cast<float>(random.between(0, 0.001));
    return builder.take_mesh();
}

Transform to_middle(const Mesh& mesh) {
    return moved_by(-(mesh.origin() + Vec3d(mesh.bounds().center())));
}

Scenario tumbling_lumps(int frames) {
    const Mesh model = lumpy_model();
    return tumbling_models(model, model, frames);
}

}  // namespace

Scenario passing_spheres(int level, int frames) {
    const auto motion = [](double time) {
        const Vec3d place{2 * time - 1, 0, 0};
        return FramePoses{moved_by(place) * rotation_about({1, 2, 3}, full_turn * time),
                          moved_by(-place) * rotation_about({-2, 1, 1}, 5 * time + 1)};
    };
    return {geodesic_sphere(0.95, 16 << level), geodesic_sphere(1, 16 << level),
            sample_motion(frames, motion)};
}

Scenario intertwined_knots(int level, int frames) {
    const int density = 2 * level + 1, sides = 10 + 2 * level;
    // The second is stored turned, so that boxes along the axes gain nothing from being aligned.
    const Transform stored_turn = euler_rotation({0.5, 0.9, 0.3});
    const Mesh strand = knot_strand(51 * density, sides, full_turn / 2);
    std::vector<Vec3f> turned;
    for (const Vec3f p : strand.vertices()) turned.push_back(Vec3f(stored_turn.point(Vec3d(p))));

    const auto motion = [&](double time) {
        const Transform turn = rotation_about({1, 2, 3}, full_turn * time);
        return FramePoses{turn, turn * inverse(stored_turn)};
    };
    return {knot_strand(49 * density, sides, 0),
            Mesh(turned, {strand.triangles().begin(), strand.triangles().end()}),
            sample_motion(frames, motion)};
}

Scenario tumbling_models(const Mesh& a, const Mesh& b, int frames) {
    const double radii = (length(Vec3d(a.bounds().size())) + length(Vec3d(b.bounds().size()))) / 2;
    const auto motion = [&](double time) {
        const Transform drift = moved_by({radii * (0.05 + 0.7 * time), 0, 0});
        return FramePoses{euler_rotation(Vec3d{7, 11, 5} * time) * to_middle(a),
                          drift * euler_rotation(Vec3d{-13, 4, 9} * (time + 0.1)) * to_middle(b)};
    };
    return {a, b, sample_motion(frames, motion)};
}

Scenario bent_planes(int frames) {
    const auto motion = [](double time) {
        return FramePoses{{}, moved_by({0, 0, 0.0005 + 0.02 * time})};
    };
    return {bent_plane(1), bent_plane(2), sample_motion(frames, motion)};
}

constinit const std::array<NamedScenario, 8> named_scenarios{{
    {"spheres-1", [](int frames) { return passing_spheres(1, frames); }},
    {"spheres-2", [](int frames) { return passing_spheres(2, frames); }},
    {"knots-1", [](int frames) { return intertwined_knots(1, frames); }},
    {"knots-2", [](int frames) { return intertwined_knots(2, frames); }},
    {"knots-3", [](int frames) { return intertwined_knots(3, frames); }},
    {"tumble", tumbling_lumps},
    {"planes", bent_planes},
    {"assembly", cluttered_assembly},
}};

}  // namespace pluck::scenes
