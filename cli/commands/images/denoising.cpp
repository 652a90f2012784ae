#include "commands/images/denoising.hpp"

#include <fmt/format.h>

#include <pluck/error.hpp>
#include <pluck/internal/stopwatch.hpp>
#include <pluck/renderer/denoise.hpp>

#include "framework/console.hpp"

namespace pluck::cli {
namespace {

Choices<Denoiser> denoiser_choices() {
    return {
        {"auto", Denoiser::automatic}, {"builtin", Denoiser::builtin}, {"oidn", Denoiser::oidn}};
}

void warn_of_missing_layers(const Film& film, Denoiser denoiser) {
    const bool lacks_variance = !film.variance() && denoiser == Denoiser::builtin;
    if (film.guides() && !lacks_variance) return;
    warn(fmt::format(
        "the samples were stored without {}, so fine detail may be taken for noise; a render begun "
        "with --denoise keeps all that is needed",
        film.guides()    ? "their variance"
        : lacks_variance ? "guides or variance"
                         : "guides"));
}

}  // namespace

std::optional<Denoiser> DenoiseArgs::choice(std::optional<Denoiser> otherwise) const {
    if (wanted == false) return {};
    if (denoiser) return denoiser;
    return wanted ? otherwise.value_or(Denoiser::automatic) : otherwise;
}

void add_denoise_options(Command& command, DenoiseArgs& args, const std::string& when) {
    command.custom("--denoise", "", "Take the noise out of the picture (default: " + when + ")",
                   [&args](std::string_view) { args.wanted = true; });
    command.custom("--no-denoise", "", "Write the plain mean of the samples",
                   [&args](std::string_view) { args.wanted = false; });
    command.choice("--denoiser", args.denoiser, denoiser_choices(),
                   "Denoise with this; auto, as for --denoise, is Intel Open Image Denoise if it "
                   "is installed");
}

std::string Denoising::word() const {
    return denoiser ? word_for(denoiser_choices(), *denoiser) : "none";
}

std::string Denoising::remark() const {
    return denoiser ? fmt::format("; denoised ({}) in {:.2f} s", word(), seconds) : "";
}

Image develop(const Film& film, std::optional<Denoiser> denoiser, Denoising& done) {
    if (!denoiser) return film.image();
    const Stopwatch watch;
    done.denoiser = resolve_denoiser(*denoiser);
    warn_of_missing_layers(film, *done.denoiser);
    show_status("Denoising");
    Image image;
    try {
        image = denoise(film, *done.denoiser);
    } catch (const Error& error) {
        if (done.denoiser == Denoiser::builtin) throw;
        // The render may have taken hours.
        warn(error.what() + std::string("; using the built-in denoiser"));
        image = denoise(film, *(done.denoiser = Denoiser::builtin));
    }
    show_status("");
    done.seconds = watch.seconds();
    return image;
}

}  // namespace pluck::cli
