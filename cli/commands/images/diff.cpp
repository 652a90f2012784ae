// pluck diff: compares two images, or two folders of them.
#include "commands/commands.hpp"
#include "commands/images/diff_results.hpp"
#include "commands/images/diff_run.hpp"
#include "framework/shared_options.hpp"

namespace pluck::cli {

Command diff_command() {
    constexpr double huge = 1e30;
    Command command("diff", "Compare two images, or two folders of them");
    command.description =
        "Errors are measured in linear light, so the formats may differ. The exit status is 1 if "
        "any pixel differs or, when --max or --min thresholds or --ignore-noise are given, if one "
        "of those is broken.\n"
        "The images below two folders are paired by their paths. One that is missing, extra, "
        "unreadable or of another size is a difference.";
    auto& args = command.state<DiffArgs>();
    Criteria& criteria = args.criteria;
    command.argument("A", args.image,
                     "The image: PNG, JPEG, WebP, EXR, FILE.exr:LAYER, PFM, HDR, BMP or TGA; or a "
                     "folder of new images");
    command.argument("B", args.reference,
                     "The reference, of the same size, or the folder of references");
    command.option("-o,--heat-map", "FILE", args.heat_map,
                   "Write a picture of the errors; for folders, a folder of them");
    command
        .option("--heat-scale", "E", args.heat_scale,
                "The error at the hot end of the heat map (default: the largest)")
        .range(0, huge);
    command.choice("--flip", criteria.flip_range, flip_choices(),
                   "Which FLIP to measure, however large the images (default: hdr if both are EXR, "
                   "PFM or HDR)");
    command.option("--report", "FILE", args.report,
                   "Write an HTML page to look through, worst first");
    command
        .option("--report-size", "MB", args.report_megabytes,
                "The most that its pictures may take (default 50)")
        .range(0, 500);
    command.option("--junit", "FILE", args.junit, "Write JUnit XML, for a CI system");
    command.flag("--update", args.update,
                 "Copy each new image that does not match over its reference, and delete nothing. "
                 "The status is 0 if all then match");
    add_json_option(command, args.json);
    add_runtime_options(command);

    command.group("Thresholds");
    command
        .option("--tolerance", "E", criteria.tolerance,
                "A pixel differs if a channel is off by more than E (default 0)")
        .range(0, huge);
    command
        .option("--max-differing", "SHARE", criteria.max_differing,
                "Allow this share of the pixels, from 0 to 1, to differ")
        .range(0, 1);
    command.option("--max-rmse", "E", criteria.max_rmse, "Allow this root mean square error")
        .range(0, huge);
    command
        .option("--max-relative-mse", "E", criteria.max_relative_mse,
                "Allow this mean of (a-b)^2 / (b^2+0.01)")
        .range(0, huge);
    command.option("--min-psnr", "DB", criteria.min_psnr,
                   "Require this peak signal-to-noise ratio");
    command
        .option("--max-flip", "E", criteria.max_flip,
                "Allow this mean perceived error, from 0 to 1")
        .range(0, 1);
    command.flag("--ignore-noise", args.ignore_noise,
                 "Allow what another seed, sampler or sample count explains, and say where "
                 "anything else is. Not for denoised pictures");
    command
        .option("--false-alarm-rate", "P", criteria.false_alarm_rate,
                "As --ignore-noise, which fails two seeds of one scene with a probability under P "
                "(default 0.0001)")
        .range(1e-30, 0.5);

    command.example("pluck diff new.png old.png -o changes.png", "See where two pictures differ");
    command.example("pluck diff noisy.exr reference.exr --max-relative-mse 1e-3 --json",
                    "Accept some noise in a regression test");
    command.example("pluck diff renders references --ignore-noise --report report.html",
                    "Check a whole suite, and look at what changed");
    command.example("pluck diff renders references --update", "Accept the new pictures");
    command.run = [&args] { return run_diff(args); };
    return command;
}

}  // namespace pluck::cli
