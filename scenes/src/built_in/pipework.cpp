#include "built_in/pipework.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

namespace pluck::scenes {
namespace {

// A bundle runs through the middles of cubic cells, and is this wide.
constexpr double cell_side = 2, bundle_side = 1.5;

using Route = std::vector<Vec3d>;

class Router {
public:
    Router(std::span<const Box3d> zones, const Box3d& hollow) : zones_(zones), hollow_(hollow) {}

    // The corners of a route that starts in `zone`, or fewer than three if it found no way.
    Route route_from(const Box3d& zone) {
        Vec3d at;
        for (int axis = 0; axis < 3; ++axis) {
            const int cells = static_cast<int>(zone.size()[axis] / cell_side);
            at[axis] = zone.lower[axis] + cell_side * (rng_.below(cells) + 0.5);
        }
        if (!is_free(at)) return {};
        take(at);
        Route route{at};
        for (Vec3d step; route.size() < 7; route.push_back(at)) {
            const int most = 5 + rng_.below(40);
            step = roomiest_turn(at, step);
            const int run = std::min(most, free_run(at, step));
            if (run < 2) break;  // two bends need that much space
            for (int i = 0; i < run; ++i) take(at += step);
        }
        return route;
    }

private:
    static bool is_inside(const Box3d& box, Vec3d point) {
        return min(box.lower, point) == box.lower && max(box.upper, point) == box.upper;
    }

    void take(Vec3d cell) { taken_.insert({cell.x, cell.y, cell.z}); }

    bool is_free(Vec3d cell) const {
        return !is_inside(hollow_, cell) && !taken_.contains({cell.x, cell.y, cell.z}) &&
               std::ranges::any_of(zones_,
                                   [&](const Box3d& zone) { return is_inside(zone, cell); });
    }

    int free_run(Vec3d from, Vec3d step) const {
        int run = 0;
        while (is_free(from += step)) ++run;
        return run;
    }

    Vec3d roomiest_turn(Vec3d from, Vec3d arriving) {
        Vec3d best;
        double best_run = -1;
        for (int way = 0; way < 6; ++way) {
            Vec3d step;
            step[way / 2] = way % 2 ? cell_side : -cell_side;
            const double clear_run = free_run(from, step) * rng_.between(0.4, 1);
            if (dot(step, arriving) != 0 || clear_run <= best_run) continue;
            best = step;
            best_run = clear_run;
        }
        return best;
    }

    std::span<const Box3d> zones_;
    Box3d hollow_;
    std::set<std::array<double, 3>> taken_;
    SplitMix64 rng_{5};
};

// The route that keeps `offset` beside another, taking the inner or outer side of its bends.
Route route_beside(const Route& route, Vec3d offset) {
    Route beside{route.front() + offset};
    for (std::size_t i = 1; i + 1 < route.size(); ++i) {
        const Vec3d in = normalize(route[i] - route[i - 1]),
                    out = normalize(route[i + 1] - route[i]);
        const double inwards = dot(offset, out);
        beside.push_back(route[i] + offset - in * inwards);
        offset -= (in + out) * inwards;
    }
    beside.push_back(route.back() + offset);
    return beside;
}

void add_bundle(SceneBuilder& builder, const Route& route, int pipes, const PipeDetail& detail) {
    const int columns = static_cast<int>(std::ceil(std::sqrt(1.5 * pipes - 0.5)));
    const int rows = (pipes + columns - 1) / columns;
    const double pitch = bundle_side / columns;
    const Vec3d ahead = normalize(route[1] - route[0]);
    const Vec3d across = ahead.y == 0 ? cross(ahead, Vec3d{0, 1, 0}) : Vec3d{1, 0, 0};
    for (int i = 0; i < pipes; ++i) {
        const int column = i % columns, row = i / columns;
        const Vec3d offset = across * (column - (columns - 1) / 2.0) +
                             cross(across, ahead) * (row - (rows - 1) / 2.0);
        add_pipe(builder, route_beside(route, offset * pitch), 0.36 * pitch, detail);
    }
}

}  // namespace

PipeDetail::PipeDetail(double budget)
    : sides(std::clamp(static_cast<int>(std::pow(budget, 1 / 6.5)), 4, 16)),
      bend_steps(sides / 2) {}

void add_pipe(MeshBuilder& builder, std::span<const Vec3d> corners, double radius,
              const PipeDetail& detail) {
    const double bend = 2 * radius;
    std::vector<TubePoint> path{{corners.front(), radius}};
    for (std::size_t i = 1; i + 1 < corners.size(); ++i) {
        const Vec3d in = normalize(corners[i] - corners[i - 1]) * bend;
        const Vec3d out = normalize(corners[i + 1] - corners[i]) * bend;
        for (int step = 0; step <= detail.bend_steps; ++step) {
            const double angle = full_turn / 4 * step / detail.bend_steps;
            path.push_back(
                {corners[i] + in * (std::sin(angle) - 1) + out * (1 - std::cos(angle)), radius});
        }
    }
    path.push_back({corners.back(), radius});
    add_tube(builder, path, detail.sides, TubeEnds::open);
}

void add_pipe_bundles(SceneBuilder& builder, std::span<const Box3d> zones, const Box3d& hollow,
                      double triangles) {
    const PipeDetail detail(builder.budget);
    const auto wanted = static_cast<std::size_t>(std::clamp(triangles / 400, 12.0, 200.0));
    Router router(zones, hollow);
    std::vector<Route> routes;
    for (std::size_t attempt = 0; attempt < 50 * wanted && routes.size() < wanted; ++attempt) {
        Route route = router.route_from(zones[attempt % zones.size()]);
        if (route.size() >= 3) routes.push_back(std::move(route));
    }

    const std::array paints{builder.use_material(metal({0.8f, 0.82f, 0.85f}, 0.4f)),
                            builder.use_material(plastic(web_color(0xE8B020), 0.35f)),
                            builder.use_material(plastic(web_color(0xE0E0DC), 0.35f)),
                            builder.use_material(plastic(web_color(0xC83828), 0.35f)),
                            builder.use_material(plastic(web_color(0x208898), 0.35f)),
                            builder.use_material(metal({0.8f, 0.82f, 0.85f}, 0.4f)),
                            builder.use_material(plastic(web_color(0xE87020), 0.35f))};
    const std::uint32_t casing = builder.use_material(plastic(web_color(0x788088), 0.5f));
    const double goal = builder.triangles.size() + triangles;
    for (std::size_t i = 0; i < routes.size(); ++i) {
        const Route& route = routes[i];
        builder.start_part("pipe run");
        builder.material = casing;
        const Vec3d half = Vec3d{1, 1, 1} * (0.52 * bundle_side);
        for (const Vec3d end : {route.front(), route.back()})
            add_box(builder, {end - half, end + half});
        // Every fifth is a single wide duct; the others make up for it.
        const double share = (goal - builder.triangles.size()) / (routes.size() - i);
        const int pipes = i % 5 == 0 ? 1 : std::lround(share / detail.triangles(route.size() - 2));
        builder.material = paints[i % paints.size()];
        add_bundle(builder, route, std::max(1, pipes), detail);
    }
}

}  // namespace pluck::scenes
