// The limit on what a compressed file may unpack to.
#pragma once

#include <cstdint>
#include <string_view>

namespace pluck::scenes {

/// Keeps a small file from taking gigabytes. Claims are made before anything is unpacked.
class UnpackBudget {
public:
    /// Any file may take this much, since regular grids pack to almost nothing.
    static constexpr std::uint64_t allowance = std::uint64_t{256} << 20;
    /// Real models unpack to between 2 and 50 times their size.
    static constexpr std::uint64_t max_ratio = 100;

    explicit UnpackBudget(std::uint64_t file_bytes = 0) : file_bytes_(file_bytes) {}

    /// For a model of several files.
    void add_file(std::uint64_t bytes) { file_bytes_ += bytes; }

    /// Throws FormatError, starting with `what`, if the claims together pass the limit.
    void claim(std::uint64_t count, std::uint64_t bytes_each, std::string_view what);

    /// The size of the files, and of all that was claimed.
    std::uint64_t total_bytes() const { return file_bytes_ + claimed_; }

private:
    std::uint64_t file_bytes_, claimed_ = 0;
};

}  // namespace pluck::scenes
