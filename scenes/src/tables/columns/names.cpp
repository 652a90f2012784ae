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
    }
    // Brackets hold a unit, a remark, or an index as in "m[0][1]" and "position (x)".
    while (bracket != written.npos) {
        const std::size_t next = written.find_first_of("([", bracket + 1);
        const std::vector<std::string> inner =
            words_of_name(written.substr(bracket, next - bracket));
        const bool touches = bracket > 0 && written[bracket - 1] != ' ';
        bracket = next;
        if (inner.size() != 1) continue;
        if (const auto found = angle_unit(inner[0])) unit = found;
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

bool is_bookkeeping(const ColumnName& name, std::size_t field) {
    // pandas and R leave their index without a name.
    if (name.words.empty()) return field == 0 || name.text == "_" || name.text == "-";
    return (field == 0 && name.has({"unnamed"})) ||
           name.is({"t", "i", "n", "dt", "pose", "ray", "point", "sample", "waypoint", "skip"}) ||
           name.ends_with({"time",    "timestamp", "stamp", "ts",      "sec",      "secs",
                           "seconds", "nsec",      "nsecs", "nanosec", "date",     "datetime",
                           "seq",     "id",        "idx",   "index",   "no",       "nr",
                           "num",     "number",    "frame", "step",    "timestep", "row",
                           "label",   "name",      "tag",   "class",   "note",     "comment"}) ||
           name.has({"velocity", "vel", "speed", "rate", "twist", "acceleration", "accel", "force",
                     "torque", "wrench", "covariance"});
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
