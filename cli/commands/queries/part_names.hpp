// For --details: which part each triangle of a query's mesh belongs to.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <pluck/accel/proximity_tree.hpp>
#include <pluck/scenes/parts.hpp>

namespace pluck::cli {

class PartNames {
public:
    PartNames() = default;
    explicit PartNames(const Scene& scene)
        : names_(scene.part_names), parts_(triangle_parts(scene)) {}

    /// Empty for `no_triangle`.
    std::string_view of(std::uint32_t triangle) const {
        return triangle == no_triangle ? std::string_view() : names_[parts_[triangle]];
    }

    /// Empty unless there is just one.
    std::string_view only() const { return names_.size() == 1 ? names_[0] : std::string_view(); }

private:
    std::vector<std::string> names_;
    std::vector<std::uint32_t> parts_;
};

}  // namespace pluck::cli
