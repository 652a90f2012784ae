// The picture files that `render` and `merge` make of a film.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include <pluck/output/tone_map.hpp>
#include <pluck/renderer/film.hpp>

#include "framework/command.hpp"

namespace pluck::cli {

/// An empty name means that the picture is not wanted.
struct Pictures {
    std::filesystem::path color, albedo, normal, depth;
    std::optional<float> exposure;
    std::optional<ToneCurve> curve;
    /// `--exposure auto`, which leaves `exposure` empty.
    bool meters = false;

    bool wants_guides() const { return !albedo.empty() || !normal.empty() || !depth.empty(); }
    std::vector<std::filesystem::path> files() const { return {color, albedo, normal, depth}; }

    /// `defaults` with the changes that the command line asks for.
    ToneOptions tone(const ToneOptions& defaults = {}) const {
        return {exposure.value_or(defaults.exposure), curve.value_or(defaults.curve)};
    }
};

/// Whether exposure and tone map apply to a file of this name.
bool is_tone_mapped(const std::filesystem::path& file);

/// All of them but -o.
void add_picture_options(Command& command, Pictures& pictures);

/// Throws InputError unless each output is writable, and is neither an input nor another output.
/// Empty names are skipped.
void check_destinations(const std::vector<std::filesystem::path>& outputs,
                        const std::vector<std::filesystem::path>& inputs);

/// Throws InputError for a name that is no image's or for a transparent JPEG, and warns of what
/// another format cannot hold.
void check_picture_formats(const Pictures& pictures, bool transparent);

/// Also gives a line of advice if the colour picture comes out nearly black or white.
/// `color` stands for that layer of the film.
void write_pictures(const Pictures& pictures, Image color, const Film& film,
                    const ToneOptions& tone);

}  // namespace pluck::cli
