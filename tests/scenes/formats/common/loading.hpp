// Loading small files that a test spells out.
#pragma once

#include <algorithm>
#include <bit>
#include <string>
#include <string_view>
#include <vector>

#include <doctest/doctest.h>

#include <pluck/error.hpp>
#include <pluck/scenes/load.hpp>

#include "support/files.hpp"

namespace pluck::test {

/// A unit right triangle's vertices, to put before an OBJ's faces.
inline const std::string three_vertices = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

inline Scene scene_of(const std::string& name, std::string_view bytes) {
    return load_scene(ScratchFolder().write(name, bytes));
}

/// The corners of each triangle in turn, in the world.
inline std::vector<Vec3d> corners_of(const Mesh& mesh) {
    std::vector<Vec3d> corners;
    for (const Triangle& triangle : mesh.triangles()) {
        for (const auto vertex : triangle)
            corners.push_back(mesh.origin() + Vec3d(mesh.vertices()[vertex]));
    }
    return corners;
}

/// Checks that a mesh and a scene get the same from the file, with no warning.
inline std::vector<Vec3d> corners_of(const std::string& name, std::string_view bytes) {
    const ScratchFolder folder;
    const auto file = folder.write(name, bytes);
    const Scene scene = load_scene(file);
    CHECK(scene.warnings.empty());
    std::vector<Vec3d> corners = corners_of(load_mesh(file));
    CHECK(corners == corners_of(flatten(scene)));
    return corners;
}

inline void check_mentions(const std::string& message, std::string_view part) {
    CHECK_MESSAGE(message.find(part) != std::string::npos, message, " lacks ", std::string(part));
}

inline void check_refused(const std::string& name, std::string_view bytes, std::string_view cause) {
    try {
        scene_of(name, bytes);
        FAIL_CHECK("accepted in spite of: ", std::string(cause));
    } catch (const InputError& error) {
        check_mentions(error.what(), name);
        check_mentions(error.what(), cause);
    }
}

inline void check_one_warning(const Scene& scene, std::string_view part) {
    REQUIRE(scene.warnings.size() == 1);
    check_mentions(scene.warnings[0], part);
}

inline std::string replaced(std::string_view text, std::string_view old_part,
                            std::string_view new_part) {
    std::string result;
    for (auto at = text.find(old_part); at != text.npos; at = text.find(old_part)) {
        result.append(text.substr(0, at)).append(new_part);
        text.remove_prefix(at + old_part.size());
    }
    return result.append(text);
}

/// ASCII text as Windows, old Macs and editors save it.
inline std::vector<std::string> saved_forms(const std::string& text) {
    std::string little = "\xFF\xFE", big = "\xFE\xFF";
    for (const char c : replaced(text, "\n", "\r\n")) {
        little += {c, '\0'};
        big += {'\0', c};
    }
    return {"\xEF\xBB\xBF" + text,
            little,
            big,
            little.substr(2),
            replaced(text, "\n", "\r\n"),
            replaced(text, "\n", "\r"),
            replaced(text, "\n", " \n\n  "),
            replaced(text, " ", "\t"),
            replaced(text, ".", ","),
            text.substr(0, text.size() - 1),
            text + "\x1A"};
}

template <class... T>
std::string packed(std::endian order, T... values) {
    std::string bytes;
    const auto append = [&](auto value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
        if (order != std::endian::native) std::reverse(bytes.end() - sizeof value, bytes.end());
    };
    (append(values), ...);
    return bytes;
}

}  // namespace pluck::test
