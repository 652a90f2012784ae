#include "pixels/parallel.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

namespace pluck::output {

void for_each_row(int width, int height, const std::function<void(int)>& visit) {
    constexpr int pixels_per_task = 1 << 15;
    const tbb::blocked_range<int> all(0, height, pixels_per_task / (width + 1) + 1);
    const auto visit_rows = [&](const tbb::blocked_range<int>& rows) {
        for (int y = rows.begin(); y < rows.end(); ++y) visit(y);
    };
    if (!all.is_divisible()) return visit_rows(all);
    tbb::parallel_for(all, visit_rows);
}

void stream_blocks(int count, const std::function<std::string(int)>& produce,
                   const std::function<void(std::string_view)>& consume) {
    constexpr int blocks_per_thread = 4;
    constexpr auto in_order = tbb::filter_mode::serial_in_order;
    int next = 0;
    const auto number = [&](tbb::flow_control& flow) {
        if (next == count) flow.stop();
        return next++;
    };
    tbb::parallel_pipeline(
        blocks_per_thread * tbb::this_task_arena::max_concurrency(),
        tbb::make_filter<void, int>(in_order, number) &
            tbb::make_filter<int, std::string>(tbb::filter_mode::parallel, produce) &
            tbb::make_filter<std::string, void>(in_order, consume));
}

}  // namespace pluck::output
