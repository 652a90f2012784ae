// A glTF file, parsed and checked, with the buffers and images that it names.
#pragma once

#include <tiny_gltf.h>

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"
#include "formats/gltf/container.hpp"
#include "text/input_file.hpp"
#include "text/json/value.hpp"

namespace pluck::gltf {

/// Buffers and images are opened when first needed, and buffers are not copied. The arguments of
/// the constructor must outlive it. Throws FormatError and json::BadValue.
class Asset {
public:
    Asset(const json::Value& root, std::string_view binary_chunk, const scenes::Source& source,
          scenes::LoadContext& context);

    /// Holds to the promises of `checked_json`.
    const tinygltf::Model& model() const { return model_; }
    bool geometry_only() const { return context_.geometry_only; }

    std::string_view buffer_view(int index);
    /// Of all the buffers opened so far.
    std::size_t buffer_bytes() const { return buffer_bytes_; }

    /// Null, with a warning, if it is missing or damaged.
    std::shared_ptr<const ByteImage> image(int index);

    void warn(std::string_view line) const;

private:
    void check_extensions() const;
    std::string_view open_buffer(int index);
    std::string_view open_uri(const json::Value& uri);
    std::shared_ptr<const ByteImage> open_image(int index);
    std::string file_name(const std::string& uri);

    const json::Value& root_;
    std::string_view binary_chunk_;
    const scenes::Source& source_;
    scenes::LoadContext& context_;
    tinygltf::Model model_;

    std::map<int, std::string_view> buffers_;
    std::size_t buffer_bytes_ = 0;
    std::deque<std::string> decoded_;
    std::map<std::filesystem::path, text::FileBytes> files_;
    std::map<int, std::shared_ptr<const ByteImage>> images_;
};

// tinygltf leaves extensions as untyped values. These read them; what is absent is a null value.

inline const tinygltf::Value& extension(const tinygltf::ExtensionMap& map, const char* name) {
    static const tinygltf::Value absent;
    const auto found = map.find(name);
    return found == map.end() ? absent : found->second;
}

inline const tinygltf::Value& member(const tinygltf::Value& object, const char* key) {
    static const tinygltf::Value absent;
    return object.Has(key) ? object.Get(key) : absent;
}

inline double number_or(const tinygltf::Value& value, double fallback) {
    return value.IsNumber() ? value.GetNumberAsDouble() : fallback;
}

inline int index_or_none(const tinygltf::Value& value) {
    return value.IsInt() ? value.GetNumberAsInt() : -1;
}

inline std::vector<double> numbers_or(const tinygltf::Value& list, std::vector<double> fallback) {
    for (std::size_t i = 0; i < list.ArrayLen(); ++i) {
        fallback.at(i) = list.Get(static_cast<int>(i)).GetNumberAsDouble();
    }
    return fallback;
}

}  // namespace pluck::gltf
