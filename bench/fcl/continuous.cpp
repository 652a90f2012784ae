#include "fcl/continuous.hpp"

#include <fcl/narrowphase/continuous_collision.h>

#include <algorithm>
#include <array>
#include <map>
#include <vector>

#include <pluck/accel/motion.hpp>
#include <pluck/accel/rotation.hpp>

#include "fcl/fcl_library.hpp"

namespace pluck::bench {
namespace {

// FCL stops when a step would be shorter than this.
constexpr double fcl_least_step = 1e-5;

using RssNode = fcl::detail::MeshConservativeAdvancementTraversalNodeRSS<double>;
using ObbRssNode = fcl::detail::MeshConservativeAdvancementTraversalNodeOBBRSS<double>;

struct Step {
    Transform pose_a, from, to;
};

struct FirstContact {
    std::size_t step = 0;
    bool collides = false;
    double time = 1;
};

class ContinuousContest {
public:
    explicit ContinuousContest(const Inputs& inputs)
        : inputs_(inputs),
          scenario_(inputs.scenario.value()),
          one_mesh_(scenario_.b.triangles().data() == scenario_.a.triangles().data()),
          a_(scenario_.a, inputs.preset),
          b_(one_mesh_ ? a_ : ProximityTree(scenario_.b, inputs.preset)),
          size_(max_component(scenario_.b.bounds().size())) {
        // From each pose that is free, B goes up to half its size and turns by up to a radian.
        scenes::SplitMix64 random(2);
        for (const auto& [pose_a, from] : scenario_.frames) {
            if (collide(a_, pose_a, b_, from).collides) continue;
            const Vec3d axis = random_rotation(random).x, way = random_rotation(random).x;
            Transform to =
                rotation_from_axis_angle(axis, random.between(0, 1), AngleUnit::radians) * from;
            to.translation = from.translation + way * random.between(0, size_ / 2);
            steps_.push_back({pose_a, from, to});
        }
    }

    void run(Report& report) {
        // With its other volume types, it can only rebuild the trees at every step.
        std::vector<Contender<FirstContact>> contenders;
        if (inputs_.tries("RSS")) contenders.push_back(contender<fcl::RSSd, RssNode>("RSS"));
        if (inputs_.tries("OBBRSS"))
            contenders.push_back(contender<fcl::OBBRSSd, ObbRssNode>("OBBRSS"));
        if (contenders.empty()) return;

        for (const bool colliding : {true, false}) {
            std::vector<std::size_t> chosen;
            for (std::size_t i = 0; i < steps_.size(); ++i) {
                if (our_answer(i).collides == colliding) chosen.push_back(i);
            }
            if (chosen.empty()) continue;
            std::vector<Contender<FirstContact>> on_chosen = contenders;
            for (auto& [name, answer] : on_chosen) {
                answer = [&chosen, of_step = answer](std::size_t i) { return of_step(chosen[i]); };
            }
            report.comparisons.push_back(compare(
                colliding ? "continuous_contact" : "continuous_free", chosen.size(),
                inputs_.seconds, [&](std::size_t i) { return our_answer(chosen[i]); }, on_chosen,
                [&](const auto& ours, const auto& theirs) { return judge(ours, theirs); }));
        }
        const auto count = [&](Verdict verdict) -> std::size_t {
            return std::ranges::count(verdicts_, verdict, &decltype(verdicts_)::value_type::second);
        };
        report.figures.emplace_back("fcl_missed", count(Verdict::missed));
        report.figures.emplace_back("fcl_late", count(Verdict::late));
        report.figures.emplace_back("fcl_early", count(Verdict::early));
    }

private:
    // Of FCL's answer. Early takes in a contact where there is none.
    enum class Verdict { same, missed, late, early };

    FirstContact our_answer(std::size_t step) const {
        const auto& [pose_a, from, to] = steps_[step];
        const MotionResult result = collide_continuous(a_, pose_a, b_, from, to);
        return {step, result.collides, result.time};
    }

    // fcl::continuousCollide rebuilds both trees at every step, which takes hundreds of times as
    // long. This calls the routine that FCL has for oriented volumes instead.
    template <class Volume, class Node>
    Contender<FirstContact> contender(const char* name) const {
        using Model = fcl::BVHModel<Volume>;
        const auto a = PeerMesh<FclLibrary>(scenario_.a).build<Model>();
        const auto b = one_mesh_ ? a : PeerMesh<FclLibrary>(scenario_.b).build<Model>();
        std::vector<std::array<FclLibrary::Pose, 3>> poses;
        poses.reserve(steps_.size());
        for (const auto& [pose_a, from, to] : steps_) {
            poses.push_back(
                {FclLibrary::pose(pose_a), FclLibrary::pose(from), FclLibrary::pose(to)});
        }
        return {name, [a, b, poses](std::size_t i) {
                    const auto& [pose_a, from, to] = poses[i];
                    const fcl::InterpMotion<double> stay(pose_a, pose_a), move(from, to);
                    fcl::CollisionResultd at_start;
                    FirstContact contact{i};
                    contact.collides =
                        fcl::detail::conservativeAdvancementMeshOriented<Volume, Node>(
                            static_cast<const Model&>(*a), &stay, static_cast<const Model&>(*b),
                            &move, fcl::CollisionRequestd(), at_start, contact.time);
                    return contact;
                }};
    }

    // FCL can be wrong, so where the two differ, Pluck's answer stands or falls by dense samples.
    bool judge(const FirstContact& ours, const FirstContact& theirs) {
        Verdict verdict = Verdict::same;
        if (theirs.time < ours.time - 100 * fcl_least_step) verdict = Verdict::early;
        if (theirs.time > ours.time + fcl_least_step) verdict = Verdict::late;
        if (theirs.collides != ours.collides)
            verdict = theirs.collides ? Verdict::early : Verdict::missed;
        verdicts_.try_emplace(ours.step, verdict);
        return verdict == Verdict::same || samples_bear_out(ours);
    }

    bool samples_bear_out(const FirstContact& answer) const {
        constexpr int samples = 500;
        const auto& [pose_a, from, to] = steps_[answer.step];
        for (int i = 0; i <= samples; ++i) {
            const Transform pose = pose_between(from, to, answer.time * i / samples);
            if (collide(a_, pose_a, b_, pose).collides) return false;
        }
        return !answer.collides ||
               closer_than(a_, pose_a, b_, pose_between(from, to, answer.time), 1e-9 * size_);
    }

    const Inputs& inputs_;
    const scenes::Scenario& scenario_;
    bool one_mesh_;
    ProximityTree a_, b_;
    double size_;
    std::vector<Step> steps_;
    std::map<std::size_t, Verdict> verdicts_;
};

}  // namespace

Workload continuous_workload() {
    return {"continuous", true,
            [](const Inputs& inputs, Report& report) { ContinuousContest(inputs).run(report); }};
}

}  // namespace pluck::bench
