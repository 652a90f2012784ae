// Which columns make a pose.
#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "tables/bad_line.hpp"
#include "tables/columns/points_and_rays.hpp"
#include "tables/columns/poses.hpp"
#include "text/words.hpp"

namespace pluck::tables {
namespace {

bool has_word(const ColumnName& name, Vocabulary words) {
    return name.has(words);
}

bool has_last_word(const ColumnName& name, Vocabulary words) {
    return name.ends_with(words);
}

bool is_word(const ColumnName& name, Vocabulary words) {
    return name.is(words);
}

bool is_numbered_angle(const ColumnName& name, Vocabulary digit) {
    return name.words.size() == 2 && name.has({"angle"}) && name.ends_with(digit);
}

bool has_all(const std::array<std::size_t, 3>& fields) {
    return std::ranges::count(fields, no_field) == 0;
}

}  // namespace

PoseFormat::PoseFormat(const TableOptions& options)
    : given_unit_(options.angles), given_sequence_(options.euler) {
    if (!given_sequence_.empty()) rotation_from_euler(given_sequence_, {}, AngleUnit::radians);
}

std::string_view PoseFormat::unnamed_columns(std::size_t count) const {
    if (count == 6 && !given_sequence_.empty()) return "x,y,z,angle1,angle2,angle3";
    if (count == 6 && given_unit_) return "x,y,z,roll,pitch,yaw";
    if (count == 3 || count == 7) return count == 3 ? "x,y,z" : "x,y,z,qx,qy,qz,qw";
    return count == 8 ? "tum" : count == 12 ? "3x4" : count == 16 ? "4x4" : "";
}

Selection PoseFormat::select(Names names) {
    Selector selector(names);
    const bool turns = take_quaternion(selector) || take_matrix(selector) || take_axis(selector) ||
                       take_named_angles(selector) || take_lettered_angles(selector);
    const bool is_whole =
        turns && (rotation_ != Rotation::euler || std::ranges::count(has_angle_, false) == 0);
    Selection& selection = selector.selection;
    if (rotation_ != Rotation::matrix || selection.fields.size() == 9) {
        const VectorColumns* position = find_position(selector);
        if (!position) selector.fail_lacking("x,y,z");
        selector.take(*position);
    }
    for (const std::size_t field : selector.rest()) {
        const bool scales = names[field].has({"scale", "scaling", "zoom", "sx", "sy", "sz"});
        (is_whole && !scales ? selection.passed_over : selection.unexplained).push_back(field);
    }
    return std::move(selection);
}

bool PoseFormat::take_quaternion(Selector& selector) {
    const VectorColumns* found = nullptr;
    for (const VectorColumns& vector : selector.vectors()) {
        if (vector.role != VectorRole::rotation || !vector.has_w()) continue;
        if (found) selector.fail_on_two(found->fields[3], vector.fields[3]);
        found = &vector;
    }
    if (!found) return false;
    selector.take(*found, 4);
    rotation_ = Rotation::quaternion;
    return true;
}

bool PoseFormat::take_matrix(Selector& selector) {
    const std::optional<MatrixColumns> found = find_matrix(selector.names());
    if (!found) return false;
    const MatrixColumns& m = *found;
    for (std::size_t column = 0; column < 3; ++column) {
        for (std::size_t row = 0; row < 3; ++row) selector.take(m[row][column]);
    }
    if (has_all({m[0][3], m[1][3], m[2][3]})) {
        if (std::ranges::count(m[3], no_field) == 0) {
            for (const std::size_t field : m[3]) selector.take(field);
        }
        for (std::size_t row = 0; row < 3; ++row) selector.take(m[row][3]);
    }
    rotation_ = Rotation::matrix;
    return true;
}

bool PoseFormat::take_axis(Selector& selector) {
    if (const VectorColumns* vector = selector.vector({VectorRole::rotation_vector})) {
        selector.take(*vector);
        settle_unit(selector.names(), selector.selection.fields, AngleUnit::radians);
        rotation_ = Rotation::vector;
        return true;
    }
    const auto is_axis = [](const VectorColumns& v) {
        return v.role == VectorRole::axis ||
               (v.stem.size() == 1 && is_among(v.stem[0], {"a", "k", "u"}));
    };
    const auto axis = std::ranges::find_if(selector.vectors(), is_axis);
    if (axis == selector.vectors().end()) return false;
    const std::size_t angle = selector.field(has_last_word, {"angle", "theta"});
    if (angle == no_field) return false;
    selector.take(*axis);
    selector.take(angle);
    settle_unit(selector.names(), {&angle, 1}, std::nullopt);
    rotation_ = Rotation::axis_angle;
    return true;
}

bool PoseFormat::take_named_angles(Selector& selector) {
    const Triple named{selector.field(has_word, {"roll"}), selector.field(has_word, {"pitch"}),
                       selector.field(has_word, {"yaw"})};
    if (std::ranges::count(named, no_field) < 3)
        return take_angles_about_axes(selector, named, std::nullopt);

    const Triple numbered{selector.field(is_numbered_angle, {"1"}),
                          selector.field(is_numbered_angle, {"2"}),
                          selector.field(is_numbered_angle, {"3"})};
    if (has_all(numbered)) {
        if (given_sequence_.empty())
            throw BadLine("has three angles; give their axes with --euler");
        sequence_ = given_sequence_;
        take_angles(selector, numbered, std::nullopt);
        return true;
    }
    const VectorColumns* vector = selector.vector({VectorRole::rotation});
    if (!vector) return false;
    const Triple fields{vector->fields[0], vector->fields[1], vector->fields[2]};
    if (is_among(vector->stem.back(), {"q", "quat", "quaternion"})) {
        throw BadLine(fmt::format("has no column \"qw\"; {}", columns_advice));
    }
    if (given_sequence_.empty()) {
        throw BadLine(fmt::format(
            "has {}, which could be Euler angles or a rotation vector; give their order with "
            "--euler, or call them rotvec_x, rotvec_y and rotvec_z with --columns",
            quoted_names(selector.names(), fields)));
    }
    return take_angles_about_axes(selector, fields, std::nullopt);
}

bool PoseFormat::take_lettered_angles(Selector& selector) {
    const auto letters = [&](std::string_view a, std::string_view b, std::string_view c) {
        return Triple{selector.field(is_word, {a}), selector.field(is_word, {b}),
                      selector.field(is_word, {c})};
    };
    if (const Triple fanuc = letters("w", "p", "r"); has_all(fanuc)) {
        return take_angles_about_axes(selector, fanuc, AngleUnit::degrees);
    }
    const Triple kuka = letters("a", "b", "c");
    if (!has_all(kuka)) return false;
    sequence_ = given_sequence_.empty() ? "ZYX" : given_sequence_;
    take_angles(selector, kuka, AngleUnit::degrees);
    // Machine tools and some robots have A about x.
    if (given_sequence_.empty()) {
        selector.selection.assumption = fmt::format(
            "taking A, B and C as KUKA does, in {} about z, y and x; --columns kuka confirms it, "
            "and --euler gives other axes",
            unit_ == AngleUnit::degrees ? "degrees" : "radians");
    }
    return true;
}

bool PoseFormat::take_angles_about_axes(Selector& selector, const Triple& fields,
                                        std::optional<AngleUnit> usual) {
    sequence_ = given_sequence_.empty() ? "xyz" : given_sequence_;
    if (sequence_[0] == sequence_[2]) {
        throw BadLine(
            fmt::format("has angles about x, y and z, which --euler {} does not fit; call them "
                        "angle1, angle2 and angle3 with --columns",
                        sequence_));
    }
    const std::string axes = text::lower_case(sequence_);
    take_angles(selector, {fields[axes[0] - 'x'], fields[axes[1] - 'x'], fields[axes[2] - 'x']},
                usual);
    return true;
}

void PoseFormat::take_angles(Selector& selector, const Triple& fields,
                             std::optional<AngleUnit> usual) {
    for (std::size_t i = 0; i < 3; ++i) {
        has_angle_[i] = fields[i] != no_field;
        if (has_angle_[i]) selector.take(fields[i]);
    }
    if (std::ranges::count(has_angle_, true) == 2) {
        selector.selection.assumption =
            "there are only two of roll, pitch and yaw; taking the third as 0";
    }
    settle_unit(selector.names(), selector.selection.fields, usual);
    rotation_ = Rotation::euler;
}

void PoseFormat::settle_unit(Names names, std::span<const std::size_t> fields,
                             std::optional<AngleUnit> usual) {
    std::optional<AngleUnit> stated = given_unit_;
    for (const std::size_t field : fields) {
        const std::optional<AngleUnit> own = names[field].unit;
        if (own && stated && own != stated) {
            throw BadLine(fmt::format("gives {} another unit than {}",
                                      text::excerpt(names[field].text),
                                      given_unit_ ? "--angles does" : "the other angles"));
        }
        if (own) stated = own;
    }
    if (!stated && !usual) {
        throw BadLine(
            fmt::format("does not give the unit of {}; add --angles deg or --angles rad, or _deg "
                        "or _rad to the names in --columns",
                        quoted_names(names, fields)));
    }
    unit_is_assumed_ = !stated;
    unit_ = stated ? *stated : *usual;
}

}  // namespace pluck::tables
