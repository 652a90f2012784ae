// The state of one search for the first contact along a path, and its test of two triangles.
#pragma once

#include <cstddef>

#include <pluck/accel/motion.hpp>

#include "proximity/motion/path.hpp"

namespace pluck::accel {

class MotionQuery {
public:
    /// Triangles touch when their gap is down to `tolerance` plus `rounding`, which must cover the
    /// error of a corner's place along the path. A gap of twice that much may count too.
    MotionQuery(const Mesh& a, const Mesh& b, const Path& path, double tolerance, double rounding);

    const Path& path() const { return path_; }

    /// Triangles whose floats stay further apart than this need no test.
    double margin() const { return margin_; }

    /// Only a contact up to this time can change the answer. Negative once that is known.
    double deadline() const { return deadline_; }

    /// Advances a pair of triangles that is known to be apart before `time`.
    void test(TrianglePair pair, double time);

    /// The earliest contact so far, in the frame of A's stored vertices, and with no `point` yet.
    const MotionResult& first() const { return first_; }

    /// The point of A at that contact.
    Vec3d contact_point() const;

    ProximityCost cost;

private:
    double slack_after(std::size_t steps) const;
    void count_slide(Vec3d normal);

    const Mesh &a_, &b_;
    const Path& path_;
    double least_gap_, rounding_, margin_;
    double deadline_ = 1;
    MotionResult first_;
    std::size_t slides_ = 0, slides_before_proof_;
};

}  // namespace pluck::accel
