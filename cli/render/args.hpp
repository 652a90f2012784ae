// The command line of `pluck render`.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include <pluck/internal/film_file.hpp>
#include <pluck/renderer/options.hpp>

#include "frame/command.hpp"
#include "frame/scene_source.hpp"
#include "images/pictures.hpp"
#include "render/environment.hpp"

namespace pluck::cli {

struct RenderArgs {
    std::filesystem::path scene;
    BuiltInArgs built_in;
    EnvironmentArgs environment;
    RenderOptions options;
    /// With a shard, `color` is the shard's file.
    Pictures pictures;
    std::filesystem::path heat_map, checkpoint;
    std::optional<double> heat_scale;
    /// In seconds.
    std::optional<double> checkpoint_interval, time_limit;
    std::optional<Shard> shard;
    bool json = false;
};

Choices<Integrator> integrator_choices();

void add_render_options(Command& command, RenderArgs& args);

}  // namespace pluck::cli
