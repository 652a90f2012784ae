// Loops on all threads, which keep TBB's headers in one file.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace pluck::output {

/// Calls `visit` with the index of each row of an image, in any order.
void for_each_row(int width, int height, const std::function<void(int)>& visit);

/// Produces `count` blocks at once, and consumes them one at a time and in order. Only a few for
/// each thread are held at any moment.
void stream_blocks(int count, const std::function<std::string(int)>& produce,
                   const std::function<void(std::string_view)>& consume);

}  // namespace pluck::output
