// The work of `diff`, on two files or two folders.
#pragma once

#include <filesystem>

#include <pluck/internal/regression.hpp>

#include "framework/command.hpp"

namespace pluck::cli {

struct DiffArgs {
    std::filesystem::path image, reference, heat_map, report, junit;
    Criteria criteria;
    double heat_scale = 0, report_megabytes = 50;
    bool ignore_noise = false, update = false, json = false;
};

ExitStatus run_diff(DiffArgs args);

}  // namespace pluck::cli
