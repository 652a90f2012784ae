// Where tests find their inputs and put their scratch files.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace pluck::test {

/// The root of the checkout.
std::filesystem::path source_folder();

/// The folder of real scenes, or an empty path. For cases in the suite "data".
std::filesystem::path data_folder();

std::string read_bytes(const std::filesystem::path& file);

/// A new, empty folder that is removed with this object.
class ScratchFolder {
public:
    ScratchFolder();
    ~ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }
    std::filesystem::path operator/(const std::filesystem::path& name) const {
        return path_ / name;
    }

    /// Writes a file, and any folders on the way to it, and returns its path.
    std::filesystem::path write(const std::filesystem::path& name, std::string_view bytes) const;

private:
    std::filesystem::path path_;
};

}  // namespace pluck::test
