// The parts that an OBJ file's objects and groups make.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include <pluck/scenes/scene.hpp>

namespace pluck::scenes {

/// Each "o" starts an object. Within one, the faces of each group are a part, wherever they stand.
class ObjParts {
public:
    /// Each takes the rest of its statement's line.
    void start_object(std::string_view line);
    void set_group(std::string_view line);
    void set_material(std::string_view line);

    /// Says that the triangles so far, as many as `count`, came before the next statement.
    void reach(std::size_t count);

    /// For a scene of one instance.
    void add_to(Scene& scene) &&;

private:
    std::uint32_t current_part();
    void name_parts_of_object();

    std::string object_, group_, material_;
    /// Of the current object, by group.
    std::map<std::string, std::uint32_t, std::less<>> parts_;
    /// Only its names and runs.
    Scene listed_;
};

}  // namespace pluck::scenes
