// Whole files, written so that a failure loses nothing.
#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace pluck {

/// Throws InputError, naming the cause, if `write_file` would be refused: call it before long work.
/// Changes nothing, and cannot foresee a full disk.
void check_writable(const std::filesystem::path& file);

/// Replaces `file` with `bytes`, all at once: after an error, a kill or a power cut it holds either
/// the old content or the new. A symbolic link is followed, and a replaced file's permissions are
/// kept. A device or pipe, such as /dev/stdout, is written to directly.
/// Throws InputError as `check_writable`, and Error if the writing fails.
void write_file(const std::filesystem::path& file, std::string_view bytes);

/// Takes a file's content piece by piece.
class FileSink {
public:
    virtual void append(std::string_view bytes) = 0;
    /// Replaces bytes that were appended before.
    virtual void overwrite(std::size_t offset, std::string_view bytes) = 0;

protected:
    ~FileSink() = default;
};

/// As above, for content too large to hold twice. If `produce` throws, nothing is replaced.
void write_file(const std::filesystem::path& file, const std::function<void(FileSink&)>& produce);

/// All of a file or pipe. Throws InputError if it cannot be read or has more than `max_bytes`.
std::string read_file(const std::filesystem::path& file, std::size_t max_bytes);

}  // namespace pluck
