// The command line of `pluck render`.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <pluck/internal/film_file.hpp>
#include <pluck/renderer/options.hpp>

#include "commands/images/denoising.hpp"
#include "commands/images/pictures.hpp"
#include "commands/render/environment.hpp"
#include "framework/command.hpp"
#include "framework/scene_source.hpp"

namespace pluck::cli {

struct RenderArgs {
    std::filesystem::path scene;
    BuiltInArgs built_in;
    SceneParameters parameters;
    scenes::EnvironmentOverride environment;
    RenderOptions options;
    /// With a shard, `color` is the shard's file.
    Pictures pictures;
    std::filesystem::path heat_map, checkpoint;
    std::optional<double> heat_scale;
    /// In seconds.
    std::optional<double> checkpoint_interval, time_limit;
    std::optional<Shard> shard;
    DenoiseArgs denoise;
    bool has_seed = false, json = false;
};

void add_render_options(Command& command, RenderArgs& args);

}  // namespace pluck::cli
