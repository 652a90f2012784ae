// The bytes of a file or of standard input, a piece at a time or all at once.
#pragma once

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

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
    int descriptor() const { return descriptor_; }

    /// Waits for at least one byte, and returns how many came: 0 at the end.
    std::size_t read(std::span<char> buffer);

    /// Whether `read` would have to wait for a writer.
    bool would_wait() const;

private:
    std::string name_;
    int descriptor_;
};

/// All of a file: mapped if it is a regular one, and otherwise read to its end.
class FileBytes {
public:
    /// A pipe or device that gives more than this is taken to be endless, and refused.
    static constexpr std::size_t max_streamed = std::size_t{4} << 30;

    /// Throws as `InputFile`.
    explicit FileBytes(const std::filesystem::path& file);
    ~FileBytes();
    FileBytes(const FileBytes&) = delete;
    FileBytes& operator=(const FileBytes&) = delete;

    const std::string& name() const { return name_; }
    std::string_view view() const { return mapped_.empty() ? streamed_ : mapped_; }

    /// Gives the memory under `part` back to the system, if that is a part of a mapped file. It
    /// stays readable. Any thread may call this.
    void release(std::string_view part) const;

private:
    bool map(const InputFile& input);
    void read_to_end(InputFile& input);

    std::string name_;
    std::string_view mapped_;
    std::string streamed_;
};

}  // namespace pluck::text
