// Tubes along paths. The cross-section is carried from point to point without twisting.
#include <cmath>

#include <pluck/internal/primitives.hpp>

namespace pluck::scenes {
namespace {

struct TubeFrame {
    Vec3d tangent, across;
};

// Leans towards the longer of the two segments, so that a straight run keeps its full width.
Vec3d tube_tangent(std::span<const TubePoint> path, std::size_t i, bool joined) {
    const std::size_t last = path.size() - 1;
    const std::size_t before = i > 0 ? i - 1 : joined ? last : 0;
    const std::size_t after = i < last ? i + 1 : joined ? 0 : last;
    return normalize(path[after].center - path[before].center);
}

TubeFrame carried(const TubeFrame& frame, Vec3d tangent) {
    const Vec3d across = frame.across - tangent * dot(frame.across, tangent);
    return {tangent, dot(across, across) > 1e-12 ? normalize(across) : perpendicular(tangent)};
}

std::vector<TubeFrame> tube_frames(std::span<const TubePoint> path, bool joined) {
    const Vec3d start = tube_tangent(path, 0, joined);
    std::vector<TubeFrame> frames{{start, perpendicular(start)}};
    for (std::size_t i = 1; i < path.size(); ++i) {
        frames.push_back(carried(frames.back(), tube_tangent(path, i, joined)));
    }
    if (!joined) return frames;
    // A loop comes back turned about its tangent; undo that a little at each point.
    const Vec3d back = carried(frames.back(), start).across, first = frames[0].across;
    const double turn = std::atan2(dot(cross(back, first), start), dot(back, first));
    for (std::size_t i = 1; i < frames.size(); ++i) {
        auto& [tangent, across] = frames[i];
        across = rotation_about(tangent, turn * i / frames.size()).vector(across);
    }
    return frames;
}

void add_ring(MeshBuilder& builder, const TubePoint& point, const TubeFrame& frame, int sides) {
    const double cosine = std::cos(full_turn / sides), sine = std::sin(full_turn / sides);
    Vec3d outward = frame.across;
    for (int side = 0; side < sides; ++side) {
        builder.add_vertex(point.center + outward * point.radius, outward);
        outward = outward * cosine + cross(frame.tangent, outward) * sine;
    }
}

}  // namespace

void add_tube(MeshBuilder& builder, std::span<const TubePoint> path, int sides, TubeEnds ends) {
    const std::vector<TubeFrame> frames = tube_frames(path, ends == TubeEnds::joined);
    const auto at = [&, first = builder.next_vertex()](std::size_t ring, int side) {
        return static_cast<std::uint32_t>(first + (ring == path.size() ? 0 : ring) * sides +
                                          (side == sides ? 0 : side));
    };
    const std::size_t last = path.size() - 1;
    for (std::size_t i = 0; i <= last; ++i) add_ring(builder, path[i], frames[i], sides);
    for (std::size_t i = 0; i < (ends == TubeEnds::joined ? path.size() : last); ++i) {
        for (int side = 0; side < sides; ++side) {
            builder.add_quad(at(i, side), at(i, side + 1), at(i + 1, side + 1), at(i + 1, side));
        }
    }
    if (ends != TubeEnds::capped) return;
    const std::uint32_t start = builder.add_vertex(path[0].center, -frames[0].tangent);
    const std::uint32_t end = builder.add_vertex(path[last].center, frames[last].tangent);
    for (int side = 0; side < sides; ++side) {
        builder.add_triangle(start, at(0, side + 1), at(0, side));
        builder.add_triangle(end, at(last, side), at(last, side + 1));
    }
}

}  // namespace pluck::scenes
