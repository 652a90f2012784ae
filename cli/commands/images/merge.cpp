// pluck merge: joins shards into a picture.
#include <fmt/format.h>

#include <pluck/error.hpp>
#include <pluck/internal/exposure.hpp>
#include <pluck/internal/film_file.hpp>
#include <pluck/output/image_file.hpp>

#include "commands/commands.hpp"
#include "commands/images/denoising.hpp"
#include "commands/images/pictures.hpp"
#include "framework/json.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {
namespace {

struct MergeArgs {
    std::vector<std::filesystem::path> parts;
    Pictures pictures;
    DenoiseArgs denoise;
    bool unfinished = false, json = false;
};

ExitStatus run_merge(const MergeArgs& args) {
    const Pictures& pictures = args.pictures;
    check_destinations(pictures.files(), args.parts);
    const auto [film, label, spp, sampling, finished] = merge_films(args.parts, args.unfinished);
    check_picture_formats(pictures, film.transparent());
    if (pictures.wants_guides() && !film.guides()) {
        throw InputError("--albedo, --normal and --depth need shards rendered with --guides");
    }
    ToneOptions tone = pictures.tone(label.tone);
    if (pictures.meters) {
        tone.exposure =
            label.metered_exposure ? *label.metered_exposure : meter_exposure(film.image());
    }
    Denoising denoising;
    write_pictures(pictures, develop(film, args.denoise.choice(label.denoiser), denoising), film,
                   tone);

    if (!finished) warn(fmt::format("the render is unfinished, at {} spp", spp));
    if (sampling == Sampling::revised)
        warn("the shards are from releases that sample or shade differently");
    note(fmt::format("{}: {}x{}, {}{} spp, from {} shard{}{}", pictures.color.string(),
                     film.width(), film.height(), label.noise ? "at least " : "", spp,
                     args.parts.size(), args.parts.size() > 1 ? "s" : "", denoising.remark()));
    if (args.json) {
        print_json({{"output", pictures.color.string()},
                    {"width", film.width()},
                    {"height", film.height()},
                    {"spp", spp},
                    {"denoiser", denoising.word()},
                    {"shards", args.parts.size()},
                    {"exposure", is_tone_mapped(pictures.color) ? tone.exposure : 0}});
    }
    return ExitStatus::success;
}

}  // namespace

Command merge_command() {
    Command command("merge", "Join the shards of a render into its picture");
    command.description =
        "The picture equals that of a single process, bit for bit. Shards that are missing, "
        "repeated, damaged or from another render are named, and nothing is written. Exposure and "
        "tone map default to those of the render.";
    auto& args = command.state<MergeArgs>();
    command.argument("PART", args.parts,
                     "The files of render --shard, in any order, or one checkpoint");
    command.group("Output");
    command
        .option("-o,--output", "FILE", args.pictures.color,
                "The picture: .png, .jpg, .exr, .pfm or .hdr")
        .required();
    add_picture_options(command, args.pictures);
    add_denoise_options(command, args.denoise, "if the render was asked to");
    command.group("Options");
    command.flag("--unfinished", args.unfinished, "Also take the checkpoints of unfinished shards");
    add_json_option(command, args.json);
    add_runtime_options(command);
    command.example("pluck merge part-*.shard -o room.png", "Join all the parts");
    command.run = [&args] { return run_merge(args); };
    return command;
}

}  // namespace pluck::cli
