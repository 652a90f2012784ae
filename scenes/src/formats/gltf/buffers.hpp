// The buffers of a glTF file, and the views into them.
#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"
#include "formats/common/unpack_budget.hpp"
#include "text/file_bytes.hpp"
#include "text/json/value.hpp"

namespace pluck::gltf {

/// Whether the file lists the extension in "extensionsRequired".
bool requires_extension(const json::Value& root, std::string_view name);

/// The name of the file that a URI stands for.
std::string file_name_of(const std::string& uri, const scenes::Source& source,
                         scenes::LoadContext& context);

/// Opens and decompresses each when it is first needed. `root` must have passed `checked_json`, and
/// the arguments of the constructor must outlive it. Throws json::BadValue.
class Buffers {
public:
    Buffers(const json::Value& root, std::string_view binary_chunk, const scenes::Source& source,
            scenes::LoadContext& context)
        : root_(root), binary_chunk_(binary_chunk), source_(source), context_(context) {}

    std::string_view view(std::size_t index);

    /// It grows with each buffer that is opened.
    scenes::UnpackBudget& budget() { return budget_; }

private:
    const json::Value* compression_of(const json::Value& view);
    std::string_view stored_range(const json::Value& range);
    std::string_view open_buffer(std::size_t index);
    std::string_view open_uri(const json::Value& uri);
    bool is_chunk(std::size_t index) const;
    bool has_data(std::size_t index);

    const json::Value& root_;
    std::string_view binary_chunk_;
    const scenes::Source& source_;
    scenes::LoadContext& context_;

    scenes::UnpackBudget budget_;
    std::map<std::size_t, std::string_view> buffers_, views_;
    std::deque<std::string> decoded_;
    std::map<std::filesystem::path, text::FileBytes> files_;
};

}  // namespace pluck::gltf
