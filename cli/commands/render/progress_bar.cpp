#include "commands/render/progress_bar.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "framework/console.hpp"

namespace pluck::cli {
namespace {

std::string rough_duration(double seconds) {
    const auto whole = static_cast<long>(std::ceil(std::min(seconds, 1e9)));
    if (whole < 60) return fmt::format("{} s", whole);
    if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
    return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

}  // namespace

ProgressBar::~ProgressBar() {
    show_status("");
}

void ProgressBar::update(double share, int spp) {
    constexpr int width = 30;
    constexpr double period = 0.1, seconds_to_estimate = 0.3;
    const double elapsed = watch_.seconds();
    if (elapsed < next_update_) return;
    next_update_ = elapsed + period;

    share = std::clamp(share, 0.0, 1.0);
    std::string line = fmt::format("[{:<{}}] {:3}%  {} spp",
                                   std::string(static_cast<std::size_t>(share * width), '='), width,
                                   static_cast<int>(share * 100), spp);
    if (share > 0 && elapsed > seconds_to_estimate) {
        line += fmt::format("  {} left", rough_duration(elapsed * (1 - share) / share));
    }
    show_status(line);
}

}  // namespace pluck::cli
