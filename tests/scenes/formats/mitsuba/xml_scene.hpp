// Small Mitsuba scenes that a test spells out.
#pragma once

#include <string>

#include "scenes/formats/common/loading.hpp"

namespace pluck::test {

inline const std::string xml_square = R"(<shape type="rectangle"/>)";
inline const std::string xml_sky = R"(<emitter type="constant"/>)";

/// `body` starts on line 2.
inline std::string xml_of(const std::string& body, const std::string& version = "3.0.0") {
    return "<scene version=\"" + version + "\">\n" + body + "\n</scene>\n";
}

/// With a sky, so that no warning is about the lack of light.
inline Scene lit_xml_scene(const std::string& body, const std::string& version = "3.0.0") {
    return scene_of("room.xml", xml_of(body + xml_sky, version));
}

/// A square with `contents` within it.
inline Scene square_with(const std::string& contents, const std::string& version = "3.0.0") {
    return lit_xml_scene(R"(<shape type="rectangle">)" + contents + "</shape>", version);
}

inline Material first_material(const Scene& scene) {
    return scene.materials.at(scene.shapes.at(0).material_of(0));
}

inline void check_xml_refused(const std::string& body, std::string_view cause) {
    check_refused("room.xml", xml_of(body + xml_square), cause);
}

inline void check_color(Rgb actual, Rgb expected, float tolerance = 1e-3f) {
    const Rgb off = actual - expected;
    CHECK_MESSAGE(
        max_component(off * off) <= tolerance * tolerance * max_component(expected * expected),
        actual.r, " ", actual.g, " ", actual.b);
}

}  // namespace pluck::test
