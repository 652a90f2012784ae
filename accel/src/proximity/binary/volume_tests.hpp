// The volume tests of one query, as the traversals call them. A volume of B is first `placed` in
// A's frame, once for all the tests that it takes part in.
#pragma once

#include "proximity/common/pair_query.hpp"
#include "proximity/volumes/aligned_box.hpp"
#include "proximity/volumes/oriented_box_pair.hpp"
#include "proximity/volumes/slab_cut_ball_pair.hpp"
#include "proximity/volumes/sphere_pair.hpp"
#include "proximity/volumes/swept_rectangle_pair.hpp"

namespace pluck::accel {

/// For volumes that rotate with their mesh.
class RotatedTests {
public:
    explicit RotatedTests(const PairQuery& query)
        : b_to_a_(query.b_to_a()), margin_(query.margin()) {}

    template <class V>
    V placed(const V& b) const {
        return accel::placed(b, b_to_a_);
    }

    template <class V>
    bool overlap(const V& a, const V& b) const {
        return accel::overlap(a, b, margin_);
    }

    template <class V>
    double gap(const V& a, const V& b, double limit) const {
        return accel::gap(a, b, limit);
    }

private:
    Transform b_to_a_;
    double margin_;
};

/// For axis-aligned boxes, all of whose pairs are rotated alike. Placing one moves only its centre.
template <SeparatingAxes Tried>
class AlignedTests {
public:
    static constexpr SeparatingAxes axes = Tried;

    explicit AlignedTests(const PairQuery& query)
        : b_to_a_(query.b_to_a()),
          rotation_({{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}}, {b_to_a_.x, b_to_a_.y, b_to_a_.z}),
          margin_(query.margin()) {}

    Aabb<double> placed(const Aabb<double>& b) const {
        return {b_to_a_.point(b.center), b.half_size};
    }

    bool overlap(const Aabb<double>& a, const Aabb<double>& b) const {
        return pair(a, b).overlap(margin_, axes);
    }

    double gap(const Aabb<double>& a, const Aabb<double>& b, double limit) const {
        return pair(a, b).gap(limit);
    }

private:
    BoxPair pair(const Aabb<double>& a, const Aabb<double>& b) const {
        return {rotation_, b.center - a.center, a.half_size, b.half_size};
    }

    Transform b_to_a_;
    RelativeAxes rotation_;
    double margin_;
};

}  // namespace pluck::accel
