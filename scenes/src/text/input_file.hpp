// The bytes of a file or of standard input, a piece at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>
#include <string>

namespace pluck::text {

/// An open file, pipe or device. Failures are InputErrors that name it and the cause.
class InputFile {
public:
    /// "-" is standard input.
    explicit InputFile(const std::filesystem::path& file);
    ~InputFile();
    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;

    /// What messages call it: the path, or "standard input".
    const std::string& name() const { return name_; }

    /// Differs once a file has been written to.
    struct Stamp {
        std::size_t size;
        std::int64_t seconds, nanoseconds;

        friend bool operator==(const Stamp&, const Stamp&) = default;
    };

    /// Nothing unless it is a regular file of which `read` has taken nothing.
    std::optional<Stamp> stamp() const;

    /// Fills `buffer` from a place in a regular file. False if the file ends before that.
    bool read_at(std::size_t offset, std::span<char> buffer) const;

    /// Waits for at least one byte, and returns how many came: 0 at the end.
    std::size_t read(std::span<char> buffer);

    /// Whether `read` would have to wait for a writer.
    bool would_wait() const;

private:
    std::string name_;
    int descriptor_;
};

}  // namespace pluck::text
