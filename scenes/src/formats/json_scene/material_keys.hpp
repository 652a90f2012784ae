// The keys of one material in a JSON scene: numbers, colours and their textures.
#pragma once

#include <set>
#include <string>

#include "formats/json_scene/sections.hpp"

namespace pluck::json_scene {

/// Remembers what it is asked for, since which keys a material may have depends on its "bsdf".
/// All functions throw json::BadValue.
class MaterialKeys {
public:
    MaterialKeys(const json::Value& object, const SceneFile& scene_file)
        : object_(object), scene_file_(scene_file) {}

    /// Null if absent.
    const json::Value* find(const std::string& key);
    const json::Value& at(const std::string& key);
    /// Whether there is the key, or a texture for it.
    bool has(const std::string& key);

    /// Each of these leaves its target as it is if the key is absent.
    void read(const std::string& key, bool& flag);
    void read(const std::string& key, float& number, double low, double high);
    void read(const std::string& key, Rgb& color, double most);

    /// With the texture `key`_texture, which multiplies the value; that is then 1 unless given.
    void read(const std::string& key, Rgb& color, Texture& texture, double most = 1);
    void read(const std::string& key, float& number, Texture& texture, double most = 1);
    template <class Value>
    void read(const std::string& key, Textured<Value>& input, double most = 1) {
        read(key, input.value, input.texture, most);
    }

    Texture texture(const std::string& key, TextureUse use = TextureUse::raw);

    /// Fails for a key that nothing has asked for, or that comes twice.
    void check_all_known() const;

private:
    const json::Value& object_;
    const SceneFile& scene_file_;
    std::set<std::string> asked_;
};

}  // namespace pluck::json_scene
