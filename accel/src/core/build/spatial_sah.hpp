// The surface area heuristic with spatial splits, which cut triangles in two where that pays:
// Stich, Friedrich and Dietrich, "Spatial Splits in Bounding Volume Hierarchies" (2009).
#pragma once

#include <optional>

#include "core/build/binned_sah.hpp"

namespace pluck::accel {

class SpatialSah : private BinnedSah {
public:
    /// Cuts add at most this share of the triangles as duplicates.
    static constexpr double duplication_budget = 0.5;

    struct Group : BinnedSah::Group {
        /// Free places after the range: the group's part of the budget.
        std::uint32_t spare = 0;
    };

    SpatialSah(const Mesh& mesh, std::uint32_t leaf_size);

    Group root() const;
    Split<Group> split(const Group& group);
    Split<Group> cut(const Group& group, std::uint32_t position);
    using BinnedSah::take_order;

private:
    bool worth_cutting(const Group& group, const ObjectSplit& by_object) const;
    std::optional<Split<BinnedSah::Group>> split_in_space(const Group& group, float cost_to_beat);
    Split<Group> share_spare(const Group& group, Split<BinnedSah::Group> split);

    const Mesh& mesh_;
};

static_assert(SplitRule<SpatialSah>);

}  // namespace pluck::accel
