// All of a file as one range of memory.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/input_file.hpp"

namespace pluck::text {

/// The file is copied and not mapped, since a mapped file that shrinks kills its reader with
/// SIGBUS. Failures are InputErrors that name the file and the cause.
class FileBytes {
public:
    /// A pipe or device that gives more than this is taken to be endless, and refused.
    static constexpr std::size_t max_streamed = std::size_t{4} << 30;

    enum class Reading {
        at_once,
        /// A regular file's bytes read as zeros, unless they were fetched and not released since.
        on_demand,
    };

    explicit FileBytes(const std::filesystem::path& file, Reading reading = Reading::at_once);

    const std::string& name() const { return name_; }
    std::string_view view() const { return view_; }

    /// Whether `part` lies within bytes that are read on demand. Any thread may ask.
    bool holds(std::string_view part) const;

    // These do nothing to a part that it does not hold. They are for one thread at a time.

    /// Makes `part` readable, and returns the end of what is readable from there on.
    const char* fetch(std::string_view part) const;
    /// Gives back the memory under `part`, and perhaps under what lies before it.
    void release(std::string_view part) const;

    /// Throws if the file was written to since it was opened.
    void check_unchanged() const;

private:
    struct Unmap {
        std::size_t size;
        void operator()(char* memory) const;
    };

    void reserve(std::size_t size);
    void read_to_end();

    /// Open for as long as more may be read.
    std::optional<InputFile> input_;
    std::optional<InputFile::Stamp> stamp_;
    std::string name_, streamed_;
    std::unique_ptr<char, Unmap> memory_;
    std::string_view view_;
    /// Per block.
    mutable std::vector<bool> is_fetched_;
};

}  // namespace pluck::text
