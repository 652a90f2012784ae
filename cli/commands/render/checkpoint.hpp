// The file that lets a render go on where it stopped.
#pragma once

#include <filesystem>

#include <pluck/internal/film_file.hpp>
#include <pluck/internal/stopwatch.hpp>

namespace pluck::cli {

/// With an empty file name it does nothing. The film and label must outlive it.
class Checkpoint {
public:
    /// Fills `film` from the file, if there is one. Throws InputError if that is of another
    /// render, or has more samples than the label asks for.
    Checkpoint(std::filesystem::path file, Film& film, const FilmLabel& label);

    /// The samples that every pixel had in the file.
    int resumed_spp() const { return resumed_spp_; }

    /// Saves if that is cheap beside the time since the last save, or if half of `interval` has
    /// gone by.
    void save_if_due(double interval);

    /// Returns whether that worked. A failure is only a warning, given once, since the picture
    /// itself may still be had.
    bool save();

private:
    std::filesystem::path file_;
    const Film& film_;
    const FilmLabel& label_;
    int resumed_spp_ = 0;
    Stopwatch since_save_;
    double save_seconds_ = 0;
    bool has_warned_ = false;
};

}  // namespace pluck::cli
