#include "proximity/bodies/recentered_sah.hpp"

#include <algorithm>

#include "core/build/bins.hpp"

namespace pluck::accel {

Split<RecenteredSah::Group> RecenteredSah::split(const Group& group) {
    const Vec3d middle = group.centers.center();
    const double unit = 1 / max_component(group.volume.size());
    const auto local = [&](Vec3d point) { return to_float4(Vec3f((point - middle) * unit)); };
    const auto local_box = [&](const Box3d& box) {
        return SimdBox{local(box.lower), local(box.upper)};
    };
    const int count = static_cast<int>(group.range.size());
    const BinGrid grid(local_box(group.centers), std::min(count + 2, 16));
    const auto bin_of = [&](const Primitive& p) { return grid.bin(local(p.box.center())); };

    const auto begin = primitives_.begin() + group.range.begin, end = begin + count;
    Bins bins(grid.count());
    std::for_each(begin, end, [&](const Primitive& p) { bins.add(bin_of(p), local_box(p.box)); });
    const BinPlane plane = bins.cheapest(count, 0, 1);
    // The centres coincide.
    if (!plane.found()) return cut(group, group.range.begin + count / 2);
    const auto right = std::partition(
        begin, end, [&](const Primitive& p) { return bin_of(p)[plane.axis] < plane.bin; });
    return cut(group, static_cast<std::uint32_t>(right - primitives_.begin()));
}

Split<RecenteredSah::Group> RecenteredSah::cut(const Group& group, std::uint32_t position) const {
    return {group_of({group.range.begin, position}), group_of({position, group.range.end})};
}

std::vector<std::uint32_t> RecenteredSah::take_order() {
    std::vector<std::uint32_t> order(primitives_.size());
    std::ranges::transform(primitives_, order.begin(), &Primitive::id);
    return order;
}

RecenteredSah::Group RecenteredSah::group_of(Range range) const {
    Group group{range};
    for (std::uint32_t i = range.begin; i < range.end; ++i) {
        group.volume.extend(primitives_[i].box);
        group.centers.extend(primitives_[i].box.center());
    }
    return group;
}

}  // namespace pluck::accel
