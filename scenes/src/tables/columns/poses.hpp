#pragma once

#include <array>
#include <optional>
#include <string>

#include "tables/columns/row_format.hpp"

namespace pluck::tables {

/// A position, and a rotation in any of the forms that robots and trackers give.
class PoseFormat final : public RowFormat {
public:
    /// Throws InputError if the options' Euler sequence is none.
    explicit PoseFormat(const TableOptions& options);

    std::string_view usual_columns() const override { return "x,y,z[,qx,qy,qz,qw]"; }
    std::string_view unnamed_columns(std::size_t count) const override;
    Selection select(Names names) override;
    Transform convert(std::span<const double> values) const;

private:
    enum class Rotation { none, quaternion, matrix, axis_angle, vector, euler };
    using Triple = std::array<std::size_t, 3>;

    bool take_quaternion(Selector& selector);
    bool take_matrix(Selector& selector);
    bool take_axis(Selector& selector);
    bool take_named_angles(Selector& selector);
    bool take_lettered_angles(Selector& selector);
    bool take_angles_about_axes(Selector& selector, const Triple& fields,
                                std::optional<AngleUnit> usual);
    void take_angles(Selector& selector, const Triple& fields, std::optional<AngleUnit> usual);
    void settle_unit(Names names, std::span<const std::size_t> fields,
                     std::optional<AngleUnit> usual);
    Transform rotation_of(std::span<const double> values) const;

    std::optional<AngleUnit> given_unit_;
    std::string given_sequence_;

    // The rotation's values come first, and the position's three last.
    Rotation rotation_ = Rotation::none;
    AngleUnit unit_ = AngleUnit::radians;
    bool unit_is_assumed_ = false;
    std::string sequence_;
    std::array<bool, 3> has_angle_{};
};

}  // namespace pluck::tables
