// What all parts of the reader share: the files that a scene names, and its warnings.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"
#include "formats/mitsuba/xml/plugin.hpp"

namespace pluck::mitsuba {

class Inputs {
public:
    Inputs(const scenes::Source& source, scenes::LoadContext& load_context);

    scenes::LoadContext& context;

    /// For <path>: a folder to search before the others.
    void add_folder(const Place& place, std::string_view name);
    /// Looks in the added folders, in the scene's, and beside the file that names it.
    std::optional<std::filesystem::path> find(const Place& place, std::string_view name);
    /// Throws InputError if it is not found.
    std::filesystem::path require(const Place& place, std::string_view name);

    /// All of a file that the scene names, as clean text. It counts as `expand` says.
    std::string read_text(const Place& place, const std::filesystem::path& file);
    /// Counts text that a repeated file or a parameter adds. Throws InputError once that is out of
    /// all proportion to the files' own size.
    void expand(const Place& place, std::size_t bytes);

    /// Only the first place of each `problem` is reported.
    void warn(const Place& place, const std::string& problem);
    /// Warns that the plugin `fate`, as in "is left out", and of none of its properties.
    void warn_of_whole(const Plugin& plugin, std::string_view fate);
    /// Warns of each of the plugin's properties that nothing has read.
    void warn_of_unused(const Plugin& plugin);

private:
    std::vector<std::filesystem::path> folders_;
    std::set<std::filesystem::path> texts_;
    std::size_t own_bytes_, expanded_bytes_ = 0;
    std::set<std::string> problems_;
};

}  // namespace pluck::mitsuba
