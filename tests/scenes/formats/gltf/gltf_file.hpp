// Small glTF files, made up for a test.
#pragma once

#include <cstdint>
#include <cstring>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include <pluck/scenes/load.hpp>

#include "support/files.hpp"

namespace pluck::test {

using Json = nlohmann::json;

/// Default-constructed: the triangle (0,0,0) (1,0,0) (0,1,0), whose positions are accessor 0.
struct GltfFile {
    Json json = Json::parse(R"({
        "asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}], "buffers": [{}]})");
    std::string buffer;

    GltfFile() { add<float>("VEC3", {0, 0, 0, 1, 0, 0, 0, 1, 0}); }

    Json& primitive() { return json["meshes"][0]["primitives"][0]; }
    Json& node() { return json["nodes"][0]; }

    /// Sets the value at a JSON pointer.
    GltfFile& set(const char* pointer, const std::string& value) {
        json[Json::json_pointer(pointer)] = Json::parse(value);
        return *this;
    }

    /// Adds a buffer view, and returns its index.
    template <class T>
    std::size_t add_view(const std::vector<T>& values) {
        const std::size_t size = values.size() * sizeof(T);
        json["bufferViews"].push_back(
            {{"buffer", 0}, {"byteOffset", buffer.size()}, {"byteLength", size}});
        buffer.append(reinterpret_cast<const char*>(values.data()), size).append(-size % 4, '\0');
        json["buffers"][0]["byteLength"] = buffer.size();
        return json["bufferViews"].size() - 1;
    }

    /// Adds an accessor with a view of its own, and returns its index.
    template <class T>
    std::size_t add(const std::string& type, const std::vector<T>& values,
                    bool normalized = false) {
        const int components = type == "SCALAR" ? 1 : type == "MAT4" ? 16 : type[3] - '0';
        const int code = std::is_same_v<T, float> ? 5126
                         : sizeof(T) == 4         ? 5125
                                                  : 5118 + 2 * sizeof(T) + std::is_unsigned_v<T>;
        const std::size_t view = add_view(values);
        json["accessors"].push_back({{"bufferView", view},
                                     {"componentType", code},
                                     {"normalized", normalized},
                                     {"count", values.size() / components},
                                     {"type", type}});
        return json["accessors"].size() - 1;
    }

    std::string glb() const {
        const auto word = [](std::size_t n) {
            return std::string(reinterpret_cast<const char*>(&n), 4);
        };
        std::string text = json.dump();
        text.append(-text.size() % 4, ' ');
        return "glTF" + word(2) + word(28 + text.size() + buffer.size()) + word(text.size()) +
               "JSON" + text + word(buffer.size()) + std::string("BIN\0", 4) + buffer;
    }

    Scene load() const { return load_scene(ScratchFolder().write("model.glb", glb())); }
};

}  // namespace pluck::test
