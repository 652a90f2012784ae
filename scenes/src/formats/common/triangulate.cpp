#include "formats/common/triangulate.hpp"

#include <algorithm>
#include <cstdint>
#include <deque>

#include "formats/common/corner_tree.hpp"

namespace pluck::scenes {
namespace {

/// Twice the area of the fan's triangle that ends at corner i, as a vector. Differences come first,
/// so distance from the origin costs no precision.
Vec3d fan_area(std::span<const Vec3d> outline, std::size_t i) {
    return cross(outline[i - 1] - outline[0], outline[i] - outline[0]);
}

Vec3d polygon_normal(std::span<const Vec3d> outline) {
    Vec3d sum;
    for (std::size_t i = 2; i < outline.size(); ++i) sum += fan_area(outline, i);
    return sum;
}

/// With z = 0.
using PlanePoint = Vec3d;

/// Positive for a left turn.
double turn(PlanePoint a, PlanePoint b, PlanePoint c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// Whether all of the box lies to the right of the line from a through b.
bool is_right_of(PlanePoint a, PlanePoint b, const Box3d& box) {
    const PlanePoint leftmost{b.y > a.y ? box.lower.x : box.upper.x,
                              b.x > a.x ? box.upper.y : box.lower.y};
    return turn(a, b, leftmost) < 0;
}

/// Whether the box meets a counter-clockwise triangle, other than by being one of its corners.
bool overlaps(const Box3d& box, PlanePoint a, PlanePoint b, PlanePoint c) {
    const Box3d overlap{max(box.lower, min(a, min(b, c))), min(box.upper, max(a, max(b, c)))};
    if (overlap.empty() || is_right_of(a, b, box) || is_right_of(b, c, box) ||
        is_right_of(c, a, box)) {
        return false;
    }
    return box.lower != box.upper || (box.lower != a && box.lower != b && box.lower != c);
}

/// The corners that are not convex.
CornerTree find_hollows(std::span<const PlanePoint> points) {
    std::vector<CornerTree::Corner> hollows;
    const std::size_t count = points.size();
    for (std::uint32_t i = 0; i < count; ++i) {
        if (turn(points[(i + count - 1) % count], points[i], points[(i + 1) % count]) <= 0) {
            hollows.push_back({points[i], i});
        }
    }
    return CornerTree(std::move(hollows));
}

/// Drops the coordinate that varies least, leaving the outline counter-clockwise.
std::vector<PlanePoint> flattened(std::span<const Vec3d> outline) {
    const Vec3d normal = polygon_normal(outline), size = abs(normal);
    const int axis = size.x == max_component(size) ? 0 : size.y >= size.z ? 1 : 2;
    const double side = normal[axis] < 0 ? -1 : 1;
    std::vector<PlanePoint> points;
    points.reserve(outline.size());
    for (const Vec3d& p : outline) points.push_back({p[(axis + 1) % 3], side * p[(axis + 2) % 3]});
    return points;
}

/// Ear clipping (Meisters, 1975). Only a corner that is not convex can lie in an ear, and clipping
/// one changes the standing of its two neighbours alone.
class EarClipper {
public:
    explicit EarClipper(std::vector<PlanePoint> points)
        : points_(std::move(points)), hollows_(find_hollows(points_)) {
        const auto count = static_cast<std::uint32_t>(points_.size());
        for (std::uint32_t i = 0; i < count; ++i) {
            links_.push_back({(i + count - 1) % count, (i + 1) % count});
        }
    }

    std::vector<Triangle> run() && {
        // One round does for a simple polygon; where an outline touches itself it may take more.
        constexpr int max_rounds = 8;
        for (int round = 0; round < max_rounds; ++round) {
            if (!clip_ears()) break;
        }
        while (!done()) clip(links_[start_].next);  // it crosses itself: any cut is as good
        return std::move(triangles_);
    }

private:
    struct Link {
        std::uint32_t previous, next;
        std::uint32_t times_queued = 0;
        bool clipped = false;
    };

    bool done() const { return triangles_.size() + 2 == points_.size(); }

    double turn_at(std::uint32_t i) const {
        return turn(points_[links_[i].previous], points_[i], points_[links_[i].next]);
    }

    /// Returns whether there were any. An ear's neighbours go to the back of the queue: taken at
    /// once, they would make a fan of ever longer slivers, each slower to check than the last.
    bool clip_ears() {
        const std::size_t before = triangles_.size();
        std::deque<std::uint32_t> candidates;
        const auto enqueue = [&](std::uint32_t i) {
            candidates.push_back(i);
            ++links_[i].times_queued;
        };
        enqueue(start_);
        for (auto i = links_[start_].next; i != start_; i = links_[i].next) enqueue(i);
        for (; !candidates.empty() && !done(); candidates.pop_front()) {
            const std::uint32_t i = candidates.front();
            if (--links_[i].times_queued > 0 || !is_ear(i)) continue;
            clip(i);
            enqueue(links_[i].previous);
            enqueue(links_[i].next);
        }
        return triangles_.size() > before;
    }

    bool is_ear(std::uint32_t i) const {
        const PlanePoint a = points_[links_[i].previous], b = points_[i],
                         c = points_[links_[i].next];
        if (const double bend = turn(a, b, c); bend <= 0) {
            // A spike or a repeated corner has no area, and would only be in the way.
            return bend == 0 && (b.x - a.x) * (c.x - b.x) + (b.y - a.y) * (c.y - b.y) <= 0;
        }
        return !hollows_.any(
            [&](const Box3d& box) { return overlaps(box, a, b, c); },
            [&](std::uint32_t k) { return !links_[k].clipped && turn_at(k) <= 0; });
    }

    void clip(std::uint32_t i) {
        Link& link = links_[i];
        triangles_.push_back({link.previous, i, link.next});
        links_[link.previous].next = link.next;
        links_[link.next].previous = link.previous;
        link.clipped = true;
        start_ = link.previous;
    }

    std::vector<PlanePoint> points_;
    std::vector<Link> links_;
    /// As they were at first.
    CornerTree hollows_;
    std::vector<Triangle> triangles_;
    /// Any corner that is left.
    std::uint32_t start_ = 0;
};

}  // namespace

bool fan_covers(std::span<const Vec3d> outline) {
    const Vec3d normal = polygon_normal(outline);
    for (std::size_t i = 2; i < outline.size(); ++i) {
        if (dot(fan_area(outline, i), normal) < 0) return false;
    }
    return true;
}

std::vector<Triangle> triangulate(std::span<const Vec3d> outline) {
    return EarClipper(flattened(outline)).run();
}

}  // namespace pluck::scenes
