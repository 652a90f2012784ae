// The denoising options of `render` and `merge`.
#pragma once

#include <optional>
#include <string>

#include <pluck/renderer/film.hpp>

#include "framework/command.hpp"

namespace pluck::cli {

struct DenoiseArgs {
    std::optional<bool> wanted;
    std::optional<Denoiser> denoiser;

    /// Empty for none. `otherwise` holds if the command line says nothing.
    std::optional<Denoiser> choice(std::optional<Denoiser> otherwise) const;
};

/// `when` says what the command does unasked.
void add_denoise_options(Command& command, DenoiseArgs& args, const std::string& when);

/// What was done to a picture.
struct Denoising {
    std::optional<Denoiser> denoiser;
    double seconds = 0;

    /// As `--denoiser` takes it, or "none".
    std::string word() const;
    /// The end of a closing line, if anything was done.
    std::string remark() const;
};

/// The film's colours, denoised if there is a `denoiser`. Warns of what the film lacks for that.
Image develop(const Film& film, std::optional<Denoiser> denoiser, Denoising& done);

}  // namespace pluck::cli
