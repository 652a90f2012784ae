#include "commands/render/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include <pluck/error.hpp>

#include "framework/console.hpp"

namespace pluck::cli {

Checkpoint::Checkpoint(std::filesystem::path file, Film& film, const FilmLabel& label)
    : file_(std::move(file)), film_(film), label_(label) {
    // An empty file, such as mktemp leaves, has nothing to lose.
    if (!is_regular_file(file_) || file_size(file_) == 0) return;
    Sampling sampling{};
    try {
        sampling = restore_film(file_, film, label);
    } catch (const ForeignFilm& error) {
        throw InputError(fmt::format(
            "{}; it is left intact, and 'pluck merge' writes it out; to start afresh, name another "
            "checkpoint",
            error.what()));
    } catch (const InputError& error) {
        throw InputError(error.what() + std::string("; to start afresh, name another checkpoint"));
    }
    const std::vector<std::size_t> tiles = shard_tiles(film, label.shard);
    if (tiles.empty()) return;
    const auto [least, most] = std::ranges::minmax(
        tiles | std::views::transform([&](std::size_t tile) { return film.samples(tile); }));
    if (most > label.spp) {
        throw InputError(fmt::format("{} already has {} samples a pixel; ask for at least --spp {}",
                                     file_.string(), most, most));
    }
    resumed_spp_ = least;
    const std::string resuming = fmt::format("{}: resuming from {} spp", file_.string(), least);
    if (sampling == Sampling::same) {
        note(resuming);
    } else {
        warn(resuming + "; sampling or shading has been refined since, and those samples are kept");
    }
}

void Checkpoint::save_if_due(double interval) {
    constexpr double work_per_save = 50;
    if (since_save_.seconds() >= std::min(save_seconds_ * work_per_save, interval / 2)) save();
}

bool Checkpoint::save() {
    if (file_.empty()) return true;
    const Stopwatch watch;
    try {
        save_film(file_, film_, label_);
    } catch (const Error& error) {
        if (!std::exchange(has_warned_, true)) warn(error.what());
        return false;
    }
    save_seconds_ = watch.seconds();
    since_save_ = {};
    return true;
}

}  // namespace pluck::cli
