#include "commands/commands.hpp"

#include "bench/bench.hpp"

namespace pluck::cli {

Command program() {
    Command pluck("pluck", "Ray tracer, with ray, collision and distance queries on meshes");
    pluck.description =
        "Results go to standard output; progress, warnings and errors to standard error. "
        "'pluck --version' prints the version.\n"
        "Exit status: 0 success, 1 diff found a difference, 2 bad usage or input, 3 any other "
        "failure, 130 interrupted.";
    pluck.example("pluck render cornell -o box.png", "Render a built-in scene");
    pluck.example("pluck render model.obj -o model.png",
                  "Render a mesh, choosing camera and light");
    pluck.example("pluck distance arm.stl table.stl --pose 0,0.5,0",
                  "Measure the gap between two meshes");
    auto& commands = pluck.subcommands;

    // Pictures
    commands.push_back(render_command());
    commands.push_back(merge_command());
    commands.push_back(diff_command());

    // Files and rays
    commands.push_back(info_command());
    commands.push_back(raycast_command());

    // Proximity
    commands.push_back(closest_command());
    commands.push_back(distance_command());
    commands.push_back(collide_command());
    commands.push_back(clash_command());

    // Benchmarks
    commands.push_back(scenes_command());
    commands.push_back(bench_command());

    // About the program
    commands.push_back(completion_command());
    commands.push_back(manual_command());

    return pluck;
}

}  // namespace pluck::cli
