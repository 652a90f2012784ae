#include "commands/render/environment.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <system_error>

#include <pluck/error.hpp>

namespace pluck::cli {
namespace {

constexpr double brightest_environment = 1e12;

Rgb parse_radiance(std::string_view text) {
    std::vector<double> values = parse_numbers(text);
    if (values.size() == 1) values.resize(3, values.front());
    const auto [least, most] = std::ranges::minmax(values);
    if (values.size() != 3 || least < 0 || most > brightest_environment) {
        throw InputError(fmt::format("expected R,G,B, each from 0 to {:g}, or a file, not '{}'",
                                     brightest_environment, text));
    }
    return {static_cast<float>(values[0]), static_cast<float>(values[1]),
            static_cast<float>(values[2])};
}

/// "sky", perhaps with ":ELEVATION" or ":ELEVATION,AZIMUTH". A file of that name comes first.
bool names_sky(std::string_view text) {
    std::error_code ignored;
    return (text == "sky" || text.starts_with("sky:")) &&
           !std::filesystem::is_regular_file(text, ignored);
}

scenes::SunAngles parse_sun_angles(std::string_view text) {
    scenes::SunAngles angles;
    if (text == "sky") return angles;
    const std::vector<double> values = parse_numbers(text.substr(text.find(':') + 1));
    if (values.size() > 2 || values.front() < 0 || values.front() > 90) {
        throw InputError(fmt::format(
            "expected sky:ELEVATION,AZIMUTH, with an elevation from 0 to 90, not '{}'", text));
    }
    return {values.front(), values.size() == 2 ? values.back() : angles.azimuth};
}

}  // namespace

void add_environment_options(Command& command, scenes::EnvironmentOverride& args) {
    const Setter set = [&args](std::string_view text) {
        if (text.find_first_not_of("0123456789.,+-eE ") == std::string_view::npos) {
            args.color = parse_radiance(text);
        } else if (names_sky(text)) {
            args.sky = parse_sun_angles(text);
        } else {
            args.file = text;
        }
    };
    command
        .custom("--env", "R,G,B|FILE|sky",
                "Surrounding light: a colour, a latitude-longitude HDR or EXR image, or a physical "
                "sun and sky, as in sky:ELEVATION,AZIMUTH (default: "
                "the scene's, or what --lights adds)",
                set)
        .takes_files = true;
    command.option("--env-scale", "S", args.scale, "Multiply that light by S")
        .range(0, brightest_environment);
    command.option("--env-rotation", "DEG", args.rotation, "Turn it about the y axis");
}

void apply_environment(const scenes::EnvironmentOverride& args, Scene& scene) {
    if (!scenes::override_environment(scene, args)) {
        throw InputError(
            "--env-scale and --env-rotation need --env, as the scene has none of its own");
    }
}

}  // namespace pluck::cli
