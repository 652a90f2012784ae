#include "tables/columns/points_and_rays.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

namespace pluck::tables {
namespace {

// "tmax", or "ray_t_max".
bool ends_as_one_word(const ColumnName& name, Vocabulary words) {
    const std::size_t count = name.words.size();
    return name.ends_with(words) ||
           (count > 1 && is_among(name.words[count - 2] + name.words.back(), words));
}

// As x0 and x1, or p1_x and p2_x, or a_x and b_x.
bool are_numbered_ends(const VectorColumns& first, const VectorColumns& second) {
    const std::vector<std::string>&a = first.stem, &b = second.stem;
    return !a.empty() && a.size() == b.size() && std::equal(a.begin(), a.end() - 1, b.begin()) &&
           is_among(a.back() + ' ' + b.back(), {"0 1", "1 2", "a b"});
}

}  // namespace

const VectorColumns* find_position(const Selector& selector) {
    using enum VectorRole;
    const VectorColumns* named = selector.vector({bare, position});
    if (named && named->is_plain_position()) return named;
    // Of "sensor_pos", a start, an end and a name that says nothing, none is more likely.
    const VectorColumns* found = nullptr;
    for (const VectorColumns& candidate : selector.vectors()) {
        const bool is_force = named != nullptr && candidate.stem == std::vector<std::string>{"f"};
        if (!candidate.may_be_place() || is_force) continue;
        if (found) selector.fail_on_two(found->fields[0], candidate.fields[0]);
        found = &candidate;
    }
    return found;
}

Selection PointFormat::select(Names names) {
    Selector selector(names);
    const VectorColumns* position = find_position(selector);
    if (!position) selector.fail_lacking(usual_columns());
    selector.take(*position);
    return std::move(selector.selection);
}

Selection RayFormat::select(Names names) {
    using enum VectorRole;
    Selector selector(names);
    const std::vector<VectorColumns>& vectors = selector.vectors();
    const VectorColumns *origin = nullptr, *second = nullptr;
    if (vectors.size() == 2) {
        for (std::size_t i = 0; i < 2; ++i) {
            if (!are_numbered_ends(vectors[i], vectors[1 - i])) continue;
            origin = &vectors[i];
            second = &vectors[1 - i];
        }
    }
    is_segment_ = origin != nullptr;
    if (!origin) {
        origin = selector.vector({start, bare, position});
        second = selector.vector({direction, end});
        if (!origin && second) origin = selector.vector({unknown});
        is_segment_ = second != nullptr && second->role == end;
    }
    if (origin) selector.take(*origin);
    if (second) selector.take(*second);
    if (!origin || !second) selector.fail_lacking(usual_columns());

    const std::size_t t_min = selector.field(ends_as_one_word, {"tmin", "tnear", "mint"});
    const std::size_t t_max = selector.field(ends_as_one_word, {"tmax", "tfar", "maxt"});
    has_t_min_ = t_min != no_field;
    has_t_max_ = t_max != no_field;
    if (has_t_min_) selector.take(t_min);
    if (has_t_max_) selector.take(t_max);

    Selection& selection = selector.selection;
    const bool is_whole = has_t_min_ && has_t_max_;
    for (const std::size_t field : selector.rest()) {
        if (names[field].has({"intensity", "ring", "channel", "weight", "wavelength", "pixel"}))
            continue;
        (is_whole ? selection.passed_over : selection.unexplained).push_back(field);
    }
    return std::move(selection);
}

WorldRay RayFormat::convert(std::span<const double> values) const {
    WorldRay ray{{values[0], values[1], values[2]}, {values[3], values[4], values[5]}};
    if (has_t_min_) ray.t_min = values[6];
    if (has_t_max_) ray.t_max = values.back();
    if (is_segment_) {
        ray.direction -= ray.origin;
        ray.t_max = std::min(ray.t_max, 1.0);
    }
    return ray;
}

}  // namespace pluck::tables
