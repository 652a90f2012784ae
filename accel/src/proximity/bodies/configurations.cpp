#include "proximity/bodies/configurations.hpp"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <string>

#include <pluck/error.hpp>

namespace pluck::accel {
namespace {

BodyPlacement place_moved(const BodySet& set, const Configurations& configurations,
                          std::size_t index, std::uint32_t which) {
    const std::uint32_t id = configurations.bodies[which];
    try {
        return place_body(set.bodies()[id].tree.mesh(),
                          configurations.poses[index * configurations.bodies.size() + which], id);
    } catch (const InputError& error) {
        throw InputError("configuration " + std::to_string(index) + ", " + error.what());
    }
}

}  // namespace

std::size_t count_of(const Configurations& configurations) {
    const std::size_t bodies = configurations.bodies.size(), poses = configurations.poses.size();
    if (bodies == 0) throw InputError("the configurations move no body");
    if (poses % bodies != 0) {
        throw InputError(std::to_string(poses) + " poses make no whole configurations of " +
                         std::to_string(bodies) + " bodies");
    }
    return poses / bodies;
}

void for_each_configuration(const BodySet& set, const Configurations& configurations,
                            const IgnoredPairs& ignored,
                            const std::function<void(std::size_t, const PairScope&)>& answer) {
    const std::size_t count = count_of(configurations);
    std::vector<bool> moves(set.bodies().size());
    std::vector<Body> moving;
    for (const std::uint32_t id : configurations.bodies) {
        check_body_id(id, moves.size());
        if (moves[id])
            throw InputError("the configurations move body " + std::to_string(id) + " twice");
        moves[id] = true;
        moving.push_back(set.bodies()[id]);
    }
    const PosedBodies start(std::move(moving));

    // A tree is handed on within runs whose length the threads have no say in, and so no answer
    // depends on them.
    const std::size_t run = std::clamp<std::size_t>(count / 128, 1, 64);
    const auto answer_run = [&](std::size_t first) {
        PosedBodies bodies = start;
        const MovedBodies moved{bodies, configurations.bodies, moves};
        for (std::size_t i = first; i < std::min(first + run, count); ++i) {
            bodies.move_all(
                [&](std::uint32_t k) { return place_moved(set, configurations, i, k); });
            answer(i, PairScope(moved, set, ignored));
        }
    };
    try {
        tbb::parallel_for(std::size_t{0}, count, run, answer_run);
    } catch (const InputError&) {
        // Any thread may have been the first to fail.
        for (std::size_t i = 0; i < count; ++i) {
            for (std::uint32_t k = 0; k < configurations.bodies.size(); ++k) {
                place_moved(set, configurations, i, k);
            }
        }
        throw;
    }
}

}  // namespace pluck::accel
