// Queries on two posed meshes.
#include <pluck/accel/motion.hpp>
#include <pluck/accel/penetration.hpp>

#include "results.hpp"
#include "threads.hpp"

namespace pluck::python {
namespace {

// Calls `query(index)` for each item of a batch. One takes from a microsecond to a millisecond.
template <class Query>
void for_each_pose(const Shape& shape, const Query& query) {
    constexpr std::size_t pose_block = 8;
    for_each_block(shape.size(), pose_block, [&](std::size_t first, std::size_t count) {
        for (std::size_t i = first; i < first + count; ++i) query(i);
    });
}

class PoseBatch {
public:
    PoseBatch(nb::handle pose_a, nb::handle pose_b)
        : a_(pose_a, "pose_a", Item::matrix),
          b_(pose_b, "pose_b", Item::matrix),
          shape_(broadcast({&a_, &b_})) {}

    const Shape& shape() const { return shape_; }

    /// Calls `query(index, pose_a, pose_b)` for each.
    template <class Query>
    void for_each(const Query& query) const {
        for_each_pose(shape_, [&](std::size_t i) { query(i, a_.pose(i), b_.pose(i)); });
    }

private:
    Operand a_, b_;
    Shape shape_;
};

nb::object collide_at(const ProximityTree& a, const ProximityTree& b, nb::handle poses_a,
                      nb::handle poses_b, nb::handle tolerance, nb::handle solid) {
    const CollisionRequest request{.options = {.solid = to_flag(solid)},
                                   .tolerance = to_length(tolerance, "tolerance")};
    const PoseBatch batch(poses_a, poses_b);
    const Output<std::uint8_t> collides(batch.shape());
    batch.for_each([&](std::size_t i, const Transform& pose_a, const Transform& pose_b) {
        collides[i] = collide(a, pose_a, b, pose_b, request).collides;
    });
    return collides.result();
}

nb::tuple distance_at(const ProximityTree& a, const ProximityTree& b, nb::handle poses_a,
                      nb::handle poses_b, nb::handle max_distance, nb::handle relative_error,
                      nb::handle solid) {
    const DistanceRequest request{.relative_error = to_length(relative_error, "relative_error"),
                                  .max_distance = to_length(max_distance, "max_distance"),
                                  .options = {.solid = to_flag(solid)}};
    const PoseBatch batch(poses_a, poses_b);
    const DistanceArrays arrays(batch.shape());
    batch.for_each([&](std::size_t i, const Transform& pose_a, const Transform& pose_b) {
        arrays.set(i, distance(a, pose_a, b, pose_b, request));
    });
    return arrays.result();
}

nb::tuple penetration_at(const ProximityTree& a, const ProximityTree& b, nb::handle poses_a,
                         nb::handle poses_b) {
    const PoseBatch batch(poses_a, poses_b);
    const Output<std::uint8_t> collides(batch.shape());
    const Output<double> depth(batch.shape());
    const Output<Vec3d> normal(batch.shape()), point(batch.shape());
    batch.for_each([&](std::size_t i, const Transform& pose_a, const Transform& pose_b) {
        const PenetrationResult found = penetration(a, pose_a, b, pose_b);
        collides[i] = found.collides;
        depth[i] = found.depth;
        normal[i] = found.normal;
        point[i] = found.collides ? found.point : no_point;
    });
    return nb::make_tuple(collides.result(), depth.result(), normal.result(), point.result());
}

nb::tuple collide_moving(const ProximityTree& a, const ProximityTree& b, nb::handle poses_a,
                         nb::handle starts, nb::handle ends, nb::handle tolerance,
                         nb::handle solid) {
    const MotionRequest request{to_length(tolerance, "tolerance"), to_flag(solid)};
    Operand pose_a(poses_a, "pose_a", Item::matrix), start(starts, "start", Item::matrix),
        end(ends, "end", Item::matrix);
    const Shape shape = broadcast({&pose_a, &start, &end});
    const Output<std::uint8_t> collides(shape);
    const Output<double> time(shape);
    const Output<Vec3d> point(shape), normal(shape);
    const Output<std::int32_t> triangle_a(shape), triangle_b(shape);
    for_each_pose(shape, [&](std::size_t i) {
        const MotionResult found =
            collide_continuous(a, pose_a.pose(i), b, start.pose(i), end.pose(i), request);
        collides[i] = found.collides;
        time[i] = found.time;
        point[i] = found.collides ? found.point : no_point;
        normal[i] = found.normal;
        triangle_a[i] = to_id(found.triangles.a);
        triangle_b[i] = to_id(found.triangles.b);
    });
    return nb::make_tuple(collides.result(), time.result(), point.result(), normal.result(),
                          triangle_a.result(), triangle_b.result());
}

nb::object poses_between(nb::handle starts, nb::handle ends, nb::handle times) {
    Operand start(starts, "start", Item::matrix), end(ends, "end", Item::matrix),
        time(times, "time", Item::number);
    const Shape shape = broadcast({&start, &end, &time});
    const MatrixOutput poses(shape);
    for_each_pose(shape, [&](std::size_t i) {
        time.read_numbers(i, 1, [&](std::size_t, double at) {
            poses.set(i, pose_between(start.pose(i), end.pose(i), at));
        });
    });
    return poses.result();
}

Transform one_pose(nb::handle value, const char* name) {
    const Operand operand(value, name, Item::matrix);
    operand.require_axes(0, "one 4x4 matrix");
    return operand.pose(0);
}

nb::object colliding_triangles(const ProximityTree& a, const ProximityTree& b, nb::handle matrix_a,
                               nb::handle matrix_b, nb::handle tolerance) {
    const Transform pose_a = one_pose(matrix_a, "pose_a"), pose_b = one_pose(matrix_b, "pose_b");
    const CollisionRequest request{.all_pairs = true,
                                   .tolerance = to_length(tolerance, "tolerance")};
    return to_pair_array(without_gil([&] { return collide(a, pose_a, b, pose_b, request); }).pairs);
}

nb::object self_contacts(const ProximityTree& tree) {
    std::vector<TrianglePair> all;
    without_gil([&] {
        visit_self_contacts(tree, {}, [&](std::span<const TrianglePair> pairs) {
            all.insert(all.end(), pairs.begin(), pairs.end());
        });
    });
    return to_pair_array(all);
}

}  // namespace

void bind_pairs(nb::module_& module) {
    define(module, "collide", collide_at);
    define(module, "distance", distance_at);
    define(module, "penetration", penetration_at);
    define(module, "collide_continuous", collide_moving);
    define(module, "pose_between", poses_between);
    define(module, "colliding_triangles", colliding_triangles);
    define(module, "self_intersections", self_contacts);
}

}  // namespace pluck::python
