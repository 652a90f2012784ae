// A glTF file, parsed and checked, with the buffers and images that it names.
#pragma once

#include <tiny_gltf.h>

#include <algorithm>
#include <map>
#include <memory>
#include <numbers>
#include <string>
#include <string_view>
#include <vector>

#include "formats/common/load_context.hpp"
#include "formats/common/source.hpp"
#include "formats/gltf/buffers.hpp"
#include "formats/gltf/container.hpp"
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

    /// The Draco extension of a primitive with positions; null if it is plain or has a plain copy.
    const json::Value* draco_of(const tinygltf::Primitive& primitive) const;

    std::string_view buffer_view(int index) { return buffers_.view(index); }
    scenes::UnpackBudget& budget() { return buffers_.budget(); }

    /// Null, with a warning, if it has no image that can be decoded.
    std::shared_ptr<const ByteImage> image_of_texture(int index);

    void warn(std::string_view line) const;

private:
    void check_extensions() const;
    void read_hidden_members();
    std::shared_ptr<const ByteImage> image(int index);
    std::shared_ptr<const ByteImage> open_image(int index);

    const json::Value& root_;
    const scenes::Source& source_;
    scenes::LoadContext& context_;
    tinygltf::Model model_;

    Buffers buffers_;
    std::map<const tinygltf::Primitive*, const json::Value*> draco_;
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

/// Small enough that the product of two fits a float.
inline float bounded(double value) {
    return static_cast<float>(std::clamp(value, -1e18, 1e18));
}

inline double degrees(double radians) {
    return radians * 180 / std::numbers::pi;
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
