#include "tables/columns/names.hpp"

#include <algorithm>
#include <utility>

#include "text/words.hpp"

namespace pluck::tables {
namespace {

enum class CharacterKind { other, digit, lower, upper };

CharacterKind kind_of_character(char c) {
    if (c >= '0' && c <= '9') return CharacterKind::digit;
    if (c >= 'A' && c <= 'Z') return CharacterKind::upper;
    return (c >= 'a' && c <= 'z') || (c & 0x80) != 0 ? CharacterKind::lower : CharacterKind::other;
}

std::vector<std::string> words_of_name(std::string_view name) {
    using enum CharacterKind;
    std::vector<std::string> words;
    CharacterKind before = other;
    for (const char c : name) {
        const CharacterKind kind = kind_of_character(c);
        const bool goes_on = kind == before || (before == upper && kind == lower);
        before = kind;
        if (kind == other) continue;
        if (!goes_on) words.emplace_back();
        words.back() += text::lower_case({&c, 1});
    }
    return words;
}

std::optional<AngleUnit> angle_unit(std::string_view word) {
    if (is_among(word, {"deg", "degs", "degree", "degrees", "°"})) return AngleUnit::degrees;
    if (is_among(word, {"rad", "rads", "radian", "radians"})) return AngleUnit::radians;
    return std::nullopt;
}

bool has_axis(const ColumnName& name) {
    return name.has({"x", "y", "z", "w"});
}

bool is_rate(const ColumnName& name) {
    return name.has({"velocity", "vel", "speed", "rate", "acceleration", "accel", "acc", "gyro",
                     "covariance", "vx", "vy", "vz"}) ||
           (name.has({"twist"}) && name.has({"linear", "angular"})) ||
           (name.words.size() == 2 && name.words[0] == "v" && has_axis(name));
}

bool is_time(const ColumnName& name) {
    return name.is({"t", "dt"}) || name.has({"time", "timestamp", "stamp", "elapsed", "epoch"}) ||
           name.ends_with({"ts", "sec", "secs", "seconds", "nsec", "nsecs", "nanosec", "date",
                           "datetime", "timestep"}) ||
           (name.has({"t"}) && !has_axis(name) &&
            name.has({"sim", "wall", "real", "rel", "abs", "ros", "utc", "gps", "unix", "sys"}));
}

bool is_index_or_label(const ColumnName& name) {
    return name.is({"i", "k", "n", "ray", "point", "sample", "waypoint", "skip"}) ||
           name.ends_with({"seq",    "id",    "idx",     "index", "no",        "nr",     "num",
                           "number", "count", "counter", "iter",  "iteration", "cycle",  "tick",
                           "row",    "label", "name",    "class", "note",      "comment"}) ||
           (name.ends_with({"frame", "step", "tag"}) && !has_axis(name));
}

constexpr std::pair<std::string_view, std::string_view> column_lists[] = {
    {"tum", "time,x,y,z,qx,qy,qz,qw"},
    {"ros", "sec,nanosec,frame_id,x,y,z,qx,qy,qz,qw"},
    {"kuka", "x,y,z,yaw_deg,pitch_deg,roll_deg"},
    {"fanuc", "x,y,z,roll_deg,pitch_deg,yaw_deg"},
    {"ur", "x,y,z,rotvec_x_rad,rotvec_y_rad,rotvec_z_rad"},
    {"3x3", "m00,m01,m02,m10,m11,m12,m20,m21,m22"},
    {"3x4", "m00,m01,m02,m03,m10,m11,m12,m13,m20,m21,m22,m23"},
    {"kitti", "3x4"},
    {"4x4", "3x4,m30,m31,m32,m33"},
    {"4x4-transposed", "m00,m10,m20,m30,m01,m11,m21,m31,m02,m12,m22,m32,m03,m13,m23,m33"}};

}  // namespace

bool is_among(std::string_view word, Vocabulary vocabulary) {
    return std::ranges::find(vocabulary, word) != vocabulary.end();
}

bool is_unit(std::string_view word) {
    return angle_unit(word) || is_among(word, {"m", "cm", "mm", "um", "µm", "μm", "nm", "km", "in",
                                               "inch", "ft", "s", "ms", "us", "ns"});
}

ColumnName::ColumnName(std::string_view written) : text(written) {
    std::size_t bracket = written.find_first_of("([");
    words = words_of_name(written.substr(0, bracket));
    if (words.size() > 1 && is_unit(words.back())) {
        unit = angle_unit(words.back());
        words.pop_back();
        if (words.size() > 1 && words.back() == "in") words.pop_back();
    }
    // Brackets hold a unit, a remark, or an index as in "m[0][1]" and "position (x)".
    while (bracket != written.npos) {
        const std::size_t next = written.find_first_of("([", bracket + 1);
        const std::vector<std::string> inner =
            words_of_name(written.substr(bracket, next - bracket));
        const bool touches = bracket > 0 && written[bracket - 1] != ' ';
        bracket = next;
        const bool per_second = std::ranges::any_of(
            inner, [](const std::string& word) { return is_among(word, {"s", "sec", "second"}); });
        for (const std::string& word : inner) {
            if (angle_unit(word) && !per_second) unit = angle_unit(word);
        }
        if (inner.size() != 1) continue;
        const bool is_index = touches && kind_of_character(inner[0][0]) == CharacterKind::digit;
        if (is_index || is_among(inner[0], {"x", "y", "z", "w"})) words.push_back(inner[0]);
    }
}

bool ColumnName::has(Vocabulary vocabulary) const {
    return std::ranges::any_of(words,
                               [&](const std::string& w) { return is_among(w, vocabulary); });
}

bool ColumnName::ends_with(Vocabulary vocabulary) const {
    return !words.empty() && is_among(words.back(), vocabulary);
}

bool names_rotation(const ColumnName& name) {
    return name.unit || (name.has({"q", "r"}) && has_axis(name)) ||
           name.has(
               {"roll", "pitch", "yaw", "heading", "tilt", "azimuth", "theta", "phi", "psi"}) ||
           name.has({"rot", "rotation", "angle", "angles", "euler", "rpy", "rotvec", "rvec"}) ||
           name.has({"quat", "quaternion", "orientation", "orient", "ori", "attitude"}) ||
           name.has({"qx", "qy", "qz", "qw", "rx", "ry", "rz"});
}

bool names_load(const ColumnName& name) {
    return name.has({"force", "torque", "wrench"});
}

bool is_bookkeeping(const ColumnName& name, std::size_t field) {
    // pandas and R leave their index without a name.
    if (name.words.empty()) return field == 0 || name.text == "_" || name.text == "-";
    if (is_rate(name)) return true;
    return !names_rotation(name) && ((field == 0 && name.has({"unnamed"})) || is_time(name) ||
                                     is_index_or_label(name) || names_load(name));
}

std::vector<ColumnName> listed_names(std::string_view list) {
    std::vector<ColumnName> names;
    for (std::size_t start = 0; start <= list.size();) {
        const std::size_t end = std::min(list.find(',', start), list.size());
        const std::string_view item = text::trimmed(list.substr(start, end - start));
        start = end + 1;
        const std::string lower = text::lower_case(item);
        const auto* known =
            std::ranges::find_if(column_lists, [&](const auto& l) { return l.first == lower; });
        if (known == std::end(column_lists)) {
            names.emplace_back(item);
            continue;
        }
        for (ColumnName& name : listed_names(known->second)) names.push_back(std::move(name));
    }
    return names;
}

}  // namespace pluck::tables
