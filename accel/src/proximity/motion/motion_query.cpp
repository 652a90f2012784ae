// Conservative advancement (Mirtich, 1996) of one pair of triangles. A step lasts as long as a
// direction is sure to keep them apart, by a bound on each pair of corners that is exact to first
// order. Motion along the gap so costs nothing, and a contact is closed in on as by Newton's
// method.
#include "proximity/motion/motion_query.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "proximity/common/pair_query.hpp"
#include "proximity/motion/separation.hpp"
#include "proximity/triangles/nearest.hpp"

namespace pluck::accel {
namespace {

// A triangle of A and one of B at one time, which must keep `least_gap` apart for `duration`.
class MovingPair {
public:
    MovingPair(const Corners& a, const Corners& stored_b, const Path& path, double time,
               double least_gap, double duration)
        : a_(a), turn_(path.turn), least_gap_(least_gap), duration_(duration) {
        const PathMoment moment(path, time);
        for (int j = 0; j < 3; ++j) b_[j] = moment.point(stored_b[j]);
    }

    Corners b() const { return {b_[0].position, b_[1].position, b_[2].position}; }

    // How long a fixed direction keeps them apart.
    double safe_time(Vec3d normal) const {
        const double wall = Shadow(a_, normal).high + least_gap_;
        const double tilt = length(cross(normal, turn_.axis));
        double time = duration_;
        for (const auto& [position, velocity, acceleration] : b_) {
            time = std::min(time, time_to_close(dot(position, normal) - wall,
                                                -dot(velocity, normal), acceleration * tilt));
        }
        return time;
    }

    // A fixed direction would crawl where a face or an edge of B rolls past A, so it is also tried
    // turning with B, and turning so as to stay square to both edges.
    double safe_time(const Separation& separation) const {
        const Vec3d normal = separation.normal, spin = turn_.axis * turn_.angle;
        double time = safe_time(normal);
        if (time >= duration_ || turn_.angle == 0) return time;
        time = std::max(time, safe_time(normal, cross(spin, normal)));
        const Vec3d sideways = cross(normal, separation.edge_a);
        const double lever = dot(sideways, separation.edge_b);
        if (lever == 0) return time;
        const double tipping = dot(normal, cross(spin, separation.edge_b));
        return std::max(time, safe_time(normal, sideways * (-tipping / lever)));
    }

private:
    // For the direction `normal + drift * t`, where the drift is square to the normal.
    double safe_time(Vec3d normal, Vec3d drift) const {
        const double speed = length(drift);
        double time = speed * duration_ > 1 ? 1 / speed : duration_;
        const double tilt = length(cross(normal, turn_.axis)) + speed * time;
        for (const auto& [position, velocity, acceleration] : b_) {
            const double bend = acceleration * tilt + 2 * std::max(-dot(drift, velocity), 0.0) +
                                least_gap_ * speed * speed;
            for (const Vec3d& corner : a_) {
                const Vec3d offset = position - corner;
                const double rate = -dot(velocity, normal) - dot(offset, drift);
                time = std::min(time, time_to_close(dot(offset, normal) - least_gap_, rate, bend));
            }
        }
        return time;
    }

    const Corners& a_;
    std::array<MovingPoint, 3> b_;
    const Turn& turn_;
    double least_gap_, duration_;
};

}  // namespace

MotionQuery::MotionQuery(const Mesh& a, const Mesh& b, const Path& path, double tolerance,
                         double rounding)
    : a_(a),
      b_(b),
      path_(path),
      least_gap_(tolerance + rounding),
      rounding_(rounding),
      margin_(least_gap_ + rounding + a.rounding_error() + b.rounding_error()),
      slides_before_proof_(64 + (a.vertices().size() + b.vertices().size()) / 8) {}

void MotionQuery::test(TrianglePair pair, double time) {
    const Corners a = a_.precise_corners(pair.a), stored_b = b_.precise_corners(pair.b);
    Vec3d normal;
    for (std::size_t steps = 0; time <= deadline_; ++steps) {
        ++cost.triangle_tests;
        const double duration = deadline_ - time;
        const MovingPair moving(a, stored_b, path_, time, least_gap_, duration);
        const Corners b = moving.b();
        if (steps == 0 && duration > 0) {
            // Most pairs that floats could not part are faces that slide, or land with the first.
            const Vec3d face = face_normal(a), up = dot(face, b[0] - a[0]) < 0 ? -face : face;
            if (moving.safe_time(up) >= duration) return count_slide(up);
        }
        const Separation separation = widest_separation(a, b);
        if (separation.gap > 0) normal = separation.normal;
        if (separation.gap <= least_gap_ + slack_after(steps)) {
            if (first_.collides && duration == 0) return;
            first_ = {.collides = true, .time = time, .normal = normal, .triangles = pair};
            deadline_ = time > 0 ? time : -1;
            return;
        }
        const double step = moving.safe_time(separation);
        if (step >= duration) return;
        time = std::min(time + step, deadline_);
    }
}

// A pair that rolls along at a constant gap takes steps in proportion to the gap's square root.
// Widening what counts as contact bounds their number. All other pairs end long before.
double MotionQuery::slack_after(std::size_t steps) const {
    if (steps < 64) return rounding_;
    const double angle = path_.turn.angle;
    const double travel = length(path_.shift) + angle * (length(path_.arm) + reach_of(b_));
    return std::ldexp(std::max(rounding_, angle * travel * 0x1p-30), static_cast<int>(steps >> 16));
}

// Flat faces that slide closer than floats can tell would be tested pair by pair. Once that has
// cost as much as a pass over the vertices, such a pass may prove that no pair comes any earlier.
void MotionQuery::count_slide(Vec3d normal) {
    if (++slides_ < slides_before_proof_) return;
    slides_before_proof_ *= 2;
    double wall = -std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < a_.vertices().size(); ++i) {
        wall = std::max(wall, dot(a_.precise_vertex(i), normal) + least_gap_);
    }
    const PathMoment start(path_, 0);
    const double tilt = length(cross(normal, path_.turn.axis));
    for (std::size_t i = 0; i < b_.vertices().size(); ++i) {
        const auto [position, velocity, acceleration] = start.point(b_.precise_vertex(i));
        const double gap = dot(position, normal) - wall;
        if (time_to_close(gap, -dot(velocity, normal), acceleration * tilt) < deadline_) return;
    }
    deadline_ = -1;
}

Vec3d MotionQuery::contact_point() const {
    const Corners a = a_.precise_corners(first_.triangles.a);
    const MovingPair moving(a, b_.precise_corners(first_.triangles.b), path_, first_.time, 0, 0);
    return nearest_points(a, moving.b()).a;
}

}  // namespace pluck::accel
