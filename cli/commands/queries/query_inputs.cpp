#include "commands/queries/query_inputs.hpp"

#include <fmt/format.h>

#include <pluck/accel/closest_point.hpp>
#include <pluck/error.hpp>

#include "framework/console.hpp"

namespace pluck::cli {

void add_columns_option(Command& command, TableOptions& options, const std::string& example) {
    options.warn = warn;
    command.option(
        "--columns", "NAMES", options.columns,
        "What each column is, in place of any header, with _ for one to pass over: " + example);
}

void add_scale_option(Command& command, double& scale) {
    command.custom("--scale", "S", "Multiply the mesh's coordinates by S: 0.001 turns mm into m",
                   [&scale](std::string_view text) { scale = checked_scale(parse_number(text)); });
}

double checked_scale(double scale) {
    if (scale <= 0) throw InputError("a scale must be more than 0");
    return scale;
}

bool warn_if_no_inside(const ProximityTree& tree, const std::filesystem::path& file,
                       std::string_view consequence) {
    if (has_inside(tree)) return false;
    warn(fmt::format(
        "{}: no inside can be made out, as the surface is open or encloses no space; {}",
        file.string(), consequence));
    return true;
}

}  // namespace pluck::cli
