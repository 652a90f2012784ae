#pragma once

#include "tables/columns/row_format.hpp"

namespace pluck::tables {

/// The x, y and z that say where something is, or null.
const VectorColumns* find_position(const Selector& selector);

/// Three coordinates are all there is to a point, so no other column can change one.
class PointFormat final : public RowFormat {
public:
    explicit PointFormat(const TableOptions& /*options*/) {}

    std::string_view usual_columns() const override { return "x,y,z"; }
    bool has_one_order() const override { return true; }
    std::string_view unnamed_columns(std::size_t count) const override {
        return count == 3 ? usual_columns() : "";
    }
    Selection select(Names names) override;
    static Vec3d convert(std::span<const double> values) {
        return {values[0], values[1], values[2]};
    }
};

/// An origin and a direction or an end, and perhaps limits on t.
class RayFormat final : public RowFormat {
public:
    explicit RayFormat(const TableOptions& /*options*/) {}

    std::string_view usual_columns() const override { return "ox,oy,oz,dx,dy,dz"; }
    std::size_t vectors_needed() const override { return 2; }
    std::string_view unnamed_columns(std::size_t count) const override {
        return count == 6 ? usual_columns() : "";
    }
    Selection select(Names names) override;
    WorldRay convert(std::span<const double> values) const;

private:
    bool is_segment_ = false, has_t_min_ = false, has_t_max_ = false;
};

}  // namespace pluck::tables
