// Sets of posed bodies.
#include <fmt/format.h>
#include <nanobind/stl/vector.h>

#include <memory>
#include <optional>
#include <utility>

#include <pluck/accel/body_set.hpp>
#include <pluck/error.hpp>

#include "results.hpp"
#include "threads.hpp"

namespace pluck::python {
namespace {

constexpr std::size_t configuration_block = 64;

// Queries run without the GIL, so one that is under way keeps the set as it was when it began.
struct Bodies {
    std::shared_ptr<BodySet> set;

    BodySet& for_changing() {
        if (set.use_count() > 1) set = std::make_shared<BodySet>(*set);
        return *set;
    }
};

// The pairs that a query is about.
struct Scope {
    std::shared_ptr<const BodySet> set, other;
    BodyOptions options;

    /// Calls `query` with one set or two, without the GIL.
    template <class Query>
    auto ask(const Query& query) const {
        return without_gil([&] { return other ? query(*set, *other) : query(*set); });
    }
};

class ConfigurationBatch {
public:
    ConfigurationBatch(nb::handle poses, nb::handle moving) : poses_(poses, "poses", Item::matrix) {
        const auto ids = values_of<std::uint32_t>(moving, Dtype::int32);
        moving_.assign(ids.begin(), ids.end());
        const Shape& all = poses_.shape();
        if (moving_.empty()) throw InputError("moving must name at least one body");
        if (all.axes() == 0 || all[all.axes() - 1] != moving_.size()) {
            throw InputError(fmt::format(
                "poses must have shape (..., {}, 4, 4): one for each moving body", moving_.size()));
        }
        for (int axis = 0; axis + 1 < all.axes(); ++axis) shape_.add_axis(all[axis]);
    }

    const Shape& shape() const { return shape_; }

    /// Calls `take(index, result)` for each of the results of `query(configurations)`.
    template <class Query, class Take>
    void for_each(const Query& query, const Take& take) const {
        const auto work = [&](std::size_t first, std::size_t count) {
            std::vector<Transform> poses(count * moving_.size());
            for (std::size_t i = 0; i < poses.size(); ++i) {
                poses[i] = poses_.pose(first * moving_.size() + i);
            }
            auto results = query(Configurations{moving_, poses});
            for (std::size_t i = 0; i < count; ++i) take(first + i, std::move(results[i]));
        };
        for_each_block(shape_.size(), configuration_block, work);
    }

    /// A list of what `convert` makes of each of the results.
    template <class Query, class Convert>
    nb::list list(const Query& query, const Convert& convert) const {
        decltype(query(Configurations{})) all(shape_.size());
        for_each(query, [&](std::size_t i, auto result) { all[i] = std::move(result); });
        nb::list converted;
        for (const auto& result : all) converted.append(convert(result));
        return converted;
    }

private:
    Operand poses_;
    std::vector<std::uint32_t> moving_;
    Shape shape_;
};

class BodyDistanceArrays {
public:
    explicit BodyDistanceArrays(const Shape& shape) : distances_(shape), a_(shape), b_(shape) {}

    void set(std::size_t i, const std::optional<BodyDistance>& found) const {
        found ? distances_.set(i, *found) : distances_.set(i, DistanceResult{});
        a_[i] = found ? to_id(found->bodies.a) : -1;
        b_[i] = found ? to_id(found->bodies.b) : -1;
    }

    nb::object result() const {
        return distances_.result() + nb::make_tuple(a_.result(), b_.result());
    }

private:
    DistanceArrays distances_;
    Output<std::int32_t> a_, b_;
};

nb::object to_distance_arrays(const std::vector<BodyDistance>& found) {
    const BodyDistanceArrays arrays({found.size()});
    for (std::size_t i = 0; i < found.size(); ++i) arrays.set(i, found[i]);
    return arrays.result();
}

std::vector<Transform> read_poses(nb::handle matrices, std::size_t count) {
    const Operand operand(matrices, "poses", Item::matrix);
    const Shape& shape = operand.shape();
    if (shape.axes() > 1 || (shape.axes() == 1 && shape[0] != count)) {
        throw InputError(fmt::format("poses must have shape ({}, 4, 4) or (4, 4)", count));
    }
    std::vector<Transform> poses(count);
    for (std::size_t i = 0; i < count; ++i) poses[i] = operand.pose(i);
    return poses;
}

Bodies make_bodies(const std::vector<ProximityTree>& trees, nb::handle matrices) {
    const std::vector<Transform> poses = read_poses(matrices, trees.size());
    std::vector<Body> bodies;
    bodies.reserve(trees.size());
    for (std::size_t i = 0; i < trees.size(); ++i) bodies.push_back({trees[i], poses[i]});
    return {without_gil([&] { return std::make_shared<BodySet>(std::move(bodies)); })};
}

nb::object body_poses(const Bodies& bodies) {
    const std::span<const Body> all = bodies.set->bodies();
    const MatrixOutput poses({all.size()});
    for (std::size_t i = 0; i < all.size(); ++i) poses.set(i, all[i].pose);
    return poses.result();
}

void set_poses(Bodies& bodies, nb::handle matrices, nb::handle moving) {
    const auto ids = values_of<std::uint32_t>(moving, Dtype::int32);
    const std::vector<Transform> poses = read_poses(matrices, ids.size());
    BodySet& set = bodies.for_changing();
    if (ids.size() == 1) return set.set_pose(ids[0], poses[0]);
    // All at once, so that a pose which is refused leaves the others unchanged.
    std::vector<Transform> all;
    for (const Body& body : set.bodies()) all.push_back(body.pose);
    for (std::size_t i = 0; i < ids.size(); ++i) all.at(ids[i]) = poses[i];
    set.set_poses(all);
}

Scope make_scope(const Bodies& bodies, const Bodies* other, nb::handle ignored, nb::handle solid,
                 nb::handle tolerance) {
    const auto pairs = values_of<BodyPair>(ignored, Dtype::int32);
    return {bodies.set,
            other != nullptr ? other->set : nullptr,
            {{pairs.begin(), pairs.end()}, to_flag(solid), to_length(tolerance, "tolerance")}};
}

bool bodies_collide(const Scope& scope) {
    return scope.ask([&](auto&... sets) { return any_collision(sets..., scope.options); })
        .has_value();
}

nb::object bodies_collide_each(const Scope& scope, nb::handle poses, nb::handle moving) {
    const ConfigurationBatch batch(poses, moving);
    const Output<std::uint8_t> collides(batch.shape());
    batch.for_each([&](auto some) { return any_collision_each(*scope.set, some, scope.options); },
                   [&](std::size_t i, auto pair) { collides[i] = pair.has_value(); });
    return collides.result();
}

nb::object list_colliding(const Scope& scope) {
    return to_pair_array(
        scope.ask([&](auto&... sets) { return colliding_pairs(sets..., scope.options); }));
}

nb::list list_colliding_each(const Scope& scope, nb::handle poses, nb::handle moving) {
    return ConfigurationBatch(poses, moving)
        .list([&](auto some) { return colliding_pairs_each(*scope.set, some, scope.options); },
              to_pair_array<BodyPair>);
}

nb::object find_nearest(const Scope& scope) {
    const BodyDistanceArrays arrays(Shape{});
    arrays.set(0, scope.ask([&](auto&... sets) { return nearest_pair(sets..., scope.options); }));
    return arrays.result();
}

nb::object find_nearest_each(const Scope& scope, nb::handle poses, nb::handle moving) {
    const ConfigurationBatch batch(poses, moving);
    const BodyDistanceArrays arrays(batch.shape());
    batch.for_each([&](auto some) { return nearest_pair_each(*scope.set, some, scope.options); },
                   [&](std::size_t i, const auto& found) { arrays.set(i, found); });
    return arrays.result();
}

nb::object list_within(const Scope& scope, nb::handle clearance) {
    const double limit = to_length(clearance, "clearance");
    return to_distance_arrays(
        scope.ask([&](auto&... sets) { return pairs_within(sets..., limit, scope.options); }));
}

nb::list list_within_each(const Scope& scope, nb::handle clearance, nb::handle poses,
                          nb::handle moving) {
    const double limit = to_length(clearance, "clearance");
    return ConfigurationBatch(poses, moving)
        .list([&](auto some) { return pairs_within_each(*scope.set, some, limit, scope.options); },
              to_distance_arrays);
}

}  // namespace

void bind_bodies(nb::module_& module) {
    const nb::class_<Bodies> bodies(module, "Bodies");
    const nb::class_<Scope> scope(module, "Scope");
    define(module, "make_bodies", make_bodies);
    define(module, "body_poses", body_poses);
    define(module, "set_poses", set_poses);
    define(module, "make_scope", make_scope);
    define(module, "bodies_collide", bodies_collide);
    define(module, "bodies_collide_each", bodies_collide_each);
    define(module, "colliding_pairs", list_colliding);
    define(module, "colliding_pairs_each", list_colliding_each);
    define(module, "nearest_pair", find_nearest);
    define(module, "nearest_pair_each", find_nearest_each);
    define(module, "pairs_within", list_within);
    define(module, "pairs_within_each", list_within_each);
}

}  // namespace pluck::python
