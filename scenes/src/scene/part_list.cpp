#include "scene/part_list.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include <pluck/internal/utf8.hpp>

#include "text/decode.hpp"

namespace pluck::scenes {

std::string clean_part_name(std::string_view bytes) {
    constexpr std::size_t longest = 255;
    std::string name;
    // The margin keeps whole the character that the limit falls in.
    text::decode(bytes.substr(0, longest + 4), text::Encoding::utf8, true, name);
    std::size_t length = std::min(name.size(), longest);
    while (length < name.size() && (name[length] & 0xC0) == 0x80) --length;
    name.resize(length);
    // A name is printed as it is, so it must not be able to steer a terminal.
    for (std::size_t at = 0; at < name.size();) {
        const auto [code, size] =
            first_utf8_character(std::string_view(name).substr(at)).value_or(Character{0, 1});
        if (is_control(code) && code != '\n' && code != '\t') {
            name.erase(at, size);
        } else {
            at += size;
        }
    }
    return name.empty() ? std::string(unnamed_part) : name;
}

std::uint32_t add_part(Scene& scene, std::string_view name) {
    scene.part_names.push_back(clean_part_name(name));
    return static_cast<std::uint32_t>(scene.part_names.size() - 1);
}

void add_run(Scene& scene, const PartRun& run) {
    if (run.begin == run.end) return;
    PartRun* last = scene.part_runs.empty() ? nullptr : &scene.part_runs.back();
    if (last && last->instance == run.instance && last->part == run.part &&
        last->end == run.begin) {
        last->end = run.end;
    } else {
        scene.part_runs.push_back(run);
    }
}

void add_instance_to_part(Scene& scene, std::size_t instance, std::uint32_t part) {
    const std::size_t count = scene.shapes[scene.instances[instance].mesh].mesh.triangles().size();
    add_run(scene,
            {static_cast<std::uint32_t>(instance), 0, static_cast<std::uint32_t>(count), part});
}

void finish_parts(Scene& scene) {
    if (scene.part_names.empty()) {
        for (std::size_t i = 0; i < scene.instances.size(); ++i)
            add_instance_to_part(scene, i, add_part(scene, unnamed_part));
    }
    // The keys view the first holder of each name, which keeps it.
    std::unordered_map<std::string_view, std::size_t> last_number;
    for (const std::string& name : scene.part_names) last_number.try_emplace(name, 0);
    for (std::string& name : scene.part_names) {
        std::size_t& number = last_number.at(name);
        if (++number == 1) continue;
        std::string numbered;
        while (last_number.contains(numbered = name + '#' + std::to_string(number))) ++number;
        name = std::move(numbered);
    }
}

}  // namespace pluck::scenes
