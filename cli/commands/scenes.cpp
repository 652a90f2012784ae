// pluck scenes: lists the built-in scenes.
#include <fmt/format.h>

#include <pluck/scenes/built_in.hpp>

#include "commands/commands.hpp"
#include "framework/json.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

void print_scenes_json() {
    Json scenes = Json::array();
    for (const BuiltInScene& scene : built_in_scenes()) {
        scenes.push_back({{"name", scene.name},
                          {"summary", scene.summary},
                          {"triangles", scene.triangles ? Json(scene.triangles) : Json()},
                          {"takes_mesh", scene.takes_mesh}});
    }
    print_json({{"scenes", scenes}});
}

void print_scenes() {
    constexpr std::string_view row = "{:<14}{:>11}  {:<8}{}\n";
    print(fmt::format(row, "scene", "--triangles", "--mesh", "shows"));
    for (const BuiltInScene& scene : built_in_scenes()) {
        print(fmt::format(row, scene.name, scene.triangles ? fmt::to_string(scene.triangles) : "-",
                          scene.takes_mesh ? "yes" : "-", scene.summary));
    }
}

}  // namespace

Command scenes_command() {
    Command command("scenes", "List the built-in scenes");
    command.description =
        "Their names can stand wherever a scene or mesh file can. The list gives the default of "
        "--triangles for those that scale, and says which take a --mesh.";
    bool& json = command.state<bool>();
    add_json_option(command, json);
    add_quiet_option(command);
    command.example("pluck scenes", "See what can be rendered without a file");
    command.run = [&json] {
        json ? print_scenes_json() : print_scenes();
        return ExitStatus::success;
    };
    return command;
}

}  // namespace pluck::cli
