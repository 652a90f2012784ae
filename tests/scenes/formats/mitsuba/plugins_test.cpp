// What pictures cannot check: the conventions of 0.x, the settings, and the warnings.
#include <cmath>
#include <numbers>
#include <string>
#include <variant>

#include "scenes/formats/mitsuba/xml_scene.hpp"

namespace pluck::test {

TEST_CASE("Mitsuba 0.x has other names and defaults than 3") {
    const auto conductor = [](const char* version) {
        return std::get<Conductor>(
            first_material(square_with(R"(<bsdf type="conductor"/>)", version)).bsdf);
    };
    check_color(conductor("0.5.0").k, {3.9129f, 2.4528f, 2.1422f}, 3e-3f);  // copper
    CHECK(conductor("3.0.0").eta == Rgb{});
    const Scene glass = square_with(R"(<bsdf type="dielectric"><string name="intIOR" value="water"/>
        <float name="extIOR" value="2"/></bsdf>)",
                                    "0.6.0");
    CHECK(glass.warnings.empty());
    CHECK(first_material(glass).ior == doctest::Approx(0.6665));
    CHECK(glass.settings.max_bounces == 1);
    CHECK(square_with("").settings.max_bounces == 1024);

    const Texture texture = first_material(square_with(R"(<bsdf type="diffuse">
        <texture type="checkerboard" name="reflectance"><float name="uscale" value="2"/>
        <float name="uoffset" value="0.25"/></texture></bsdf>)",
                                                       "0.6.0"))
                                .base_color_texture;
    CHECK(texture.transform({1, 1}) == Uv{2.25f, 1});

    const Scene unlit = scene_of("room.xml", xml_of(xml_square, "0.6.0"));
    check_one_warning(unlit, "gets a sun and sky");
    CHECK(unlit.lights.at(0).direction.x > 0.6);  // from the west, with y up
    CHECK(unlit.lights.at(0).direction.y < -0.7);
    check_one_warning(scene_of("room.xml", xml_of(xml_square)), "has no emitter");
}

TEST_CASE("an OBJ file in Mitsuba 0.x brings its materials, which BSDFs of their names replace") {
    const ScratchFolder folder;
    folder.write("a.mtl", "newmtl Red\nKd 1 0 0\nnewmtl Pane\nKd 0 1 0\n");
    folder.write("a.obj",
                 "mtllib a.mtl\n" + three_vertices + "usemtl Red\nf 1 2 3\nusemtl Pane\nf 1 3 2\n");
    const Scene scene = load_scene(folder.write("room.xml", xml_of(xml_sky + R"(<shape type="obj">
        <string name="filename" value="a.obj"/><bsdf name="Pane" type="dielectric"/></shape>)",
                                                                   "0.5.0")));
    check_one_warning(scene, "MTL");
    CHECK(first_material(scene).base_color == Rgb{1, 0, 0});
    CHECK(std::holds_alternative<Dielectric>(
        scene.materials.at(scene.shapes[0].material_of(1)).bsdf));
}

TEST_CASE("Mitsuba's spectra become RGB") {
    const auto radiance = [](const std::string& spectrum, const char* version) {
        return first_material(
                   square_with("<emitter type=\"area\">" + spectrum + "</emitter>", version))
            .emission;
    };
    const std::string half = R"(<spectrum name="radiance" value="0.5"/>)";
    CHECK(radiance(half, "0.6.0") == Rgb{0.5f, 0.5f, 0.5f});
    check_color(radiance(half, "3.0.0"), {0.6024f, 0.4741f, 0.4545f});  // these three by Mitsuba 3
    const std::string curve = R"(value="400:0.1, 500:0.8, 700:0.3"/>)";
    check_color(radiance("<spectrum name=\"radiance\" " + curve, "3.0.0"),
                {0.5251f, 0.6930f, 0.3995f}, 2e-3f);
    check_color(first_material(square_with(R"(<bsdf type="diffuse"><spectrum name="reflectance" )" +
                                           curve + "</bsdf>"))
                    .base_color,
                {0.4150f, 0.7290f, 0.4531f}, 2e-3f);
    check_color(radiance(R"(<srgb name="radiance" value="#ff8000"/>)", "0.6.0"), {1, 0.21586f, 0});

    // The CIE's illuminant A, and the 60 cd/cm^2 of freezing platinum, which defined the candela.
    const Rgb lamp =
        radiance(R"(<blackbody name="radiance" temperature="2856K" scale="2"/>)", "0.6.0");
    check_color(lamp / luminance(lamp), {1.8454f, 0.8261f, 0.2333f}, 2e-3f);
    const Rgb platinum = radiance(R"(<spectrum name="radiance" type="blackbody">
        <float name="temperature" value="2042"/></spectrum>)",
                                  "3.0.0");
    CHECK(luminance(platinum) * 683 * 106.857 == doctest::Approx(6e5).epsilon(0.02));
}

TEST_CASE("a Mitsuba scene's film, sampler and integrator become its settings") {
    const Scene scene = lit_xml_scene(xml_square + R"(
        <integrator type="path"><integer name="max_depth" value="5"/></integrator>
        <sensor type="perspective"><float name="fov" value="90"/>
          <sampler type="sobol"><integer name="sample_count" value="48"/></sampler>
          <film type="hdrfilm"><integer name="width" value="400"/><integer name="height" value="200"/></film>
        </sensor>)");
    CHECK(scene.warnings.empty());
    CHECK(scene.settings.width == 400);
    CHECK(scene.settings.height == 200);
    CHECK(scene.settings.spp == 48);
    CHECK(scene.settings.max_bounces == 4);
    CHECK(scene.settings.filter == PixelFilter::gaussian);
    CHECK(scene.camera->fov == doctest::Approx(53.1301));
}

TEST_CASE("Mitsuba's round emitters keep their area") {
    const auto area = [](const std::string& type) {
        return surface_area(
                   lit_xml_scene("<shape type=\"" + type + R"("><emitter type="area"/></shape>)")) /
               std::numbers::pi;
    };
    CHECK(area("sphere") == doctest::Approx(4).epsilon(1e-6));
    CHECK(area("cylinder") == doctest::Approx(2).epsilon(1e-6));
    CHECK(area("disk") == doctest::Approx(1).epsilon(1e-6));
}

TEST_CASE("Mitsuba shapes that differ only in their place share their triangles") {
    const Scene scene = lit_xml_scene(R"(<shape type="sphere"/>
        <shape type="sphere"><float name="radius" value="2"/></shape>
        <shape type="sphere"><bsdf type="conductor"/></shape>)");
    CHECK(scene.instances.size() == 3);
    CHECK(scene.shapes.size() == 2);
}

TEST_CASE("what is approximated or left out of a Mitsuba scene is one warning that names it") {
    const auto check_warns = [](const std::string& body, std::string_view part) {
        INFO(body);
        check_one_warning(lit_xml_scene(xml_square + body, "0.6.0"), part);
    };
    const auto twice = [](const std::string& contents) {
        const std::string shape = "<shape type=\"cube\">" + contents + "</shape>";
        return shape + shape;
    };
    check_warns(R"(<integrator type="sppm"><integer name="photonCount" value="9"/></integrator>)",
                "room.xml:2: the integrator \"sppm\" is replaced by path tracing");
    check_warns(twice(R"(<bsdf type="phong"><float name="exponent" value="9"/></bsdf>)"),
                "\"phong\"");
    check_warns(twice(R"(<bsdf type="ward"/>)"), "\"ward\"");
    check_warns(twice(R"(<bsdf type="irawan"><float name="repeatU" value="9"/></bsdf>)"),
                "\"irawan\"");
    check_warns(twice(R"(<bsdf type="coating"><bsdf type="diffuse"/></bsdf>)"), "\"coating\"");
    check_warns(twice(R"(<bsdf type="diffuse"><float name="alphaU" value="1"/></bsdf>)"),
                "\"alphaU\" is ignored in the bsdf \"diffuse\"");
    check_warns(twice(R"(<bsdf type="diffuse"><rgb name="reflectance" value="2"/></bsdf>)"),
                "clamped");
    check_warns(twice(R"(<bsdf type="diffuse"><texture type="bitmap" name="reflectance">
        <string name="filename" value="absent.png"/></texture></bsdf>)"),
                "absent.png");
    check_warns(twice(R"(<subsurface type="dipole"/>)"), "\"dipole\"");
    check_warns(twice(R"(<medium type="homogeneous" name="interior"/>)"),
                "\"homogeneous\" is left out");
    check_warns("<integrator type=\"volpath\"/>" + twice(R"(<bsdf type="dielectric"/>
        <medium type="homogeneous" name="interior"><rgb name="sigmaS" value="1"/></medium>)"),
                "scattering");
    check_warns(R"(<shape type="hair"><float name="radius" value="1"/></shape>)", "\"hair\"");
    check_warns(R"(<emitter type="collimated"/>)", "\"collimated\"");
    check_warns(R"(<sensor type="spherical"/>)", "\"spherical\"");
    check_warns(
        R"(<sensor type="perspective"><film type="ldrfilm"><rfilter type="lanczos"/></film></sensor>)",
        "\"lanczos\"");
    check_warns(
        twice("") + R"(<sensor type="perspective"><float name="farClip" value="0.5"/></sensor>)",
        "far clipping");
}

TEST_CASE("the published Mitsuba scenes open, with the warnings that they should" *
          doctest::test_suite("data")) {
    for (const auto& [name, warnings] : {std::pair{"veach-mis", 1u},
                                         {"veach-bidir", 1u},
                                         {"staircase", 1u},
                                         {"dining-room", 1u},
                                         {"veach-lamp", 2u},
                                         {"torus", 3u}}) {
        const auto file = data_folder() / "mitsuba" / name / "scene.xml";
        const Scene scene = load_scene(file);
        CHECK(scene.warnings.size() == warnings);
        check_mentions(scene.warnings.at(0), "path tracing");
        CHECK(triangle_count(scene) == load_mesh(file).triangles().size());
    }
}

TEST_CASE("Mitsuba's vertex colours give way to the default, except in a base colour") {
    const std::string colors = R"(<texture type="mesh_attribute" name="SLOT">
        <string name="name" value="vertex_color"/></texture>)";
    const Scene blended =
        square_with(R"(<bsdf type="blendbsdf">)" + replaced(colors, "SLOT", "weight") +
                    R"(<bsdf type="diffuse"/><bsdf type="conductor"/></bsdf>)");
    check_one_warning(blended, "vertex colours are ignored as \"weight\"");
    CHECK(std::get<Blend>(first_material(blended).bsdf).weight.value == 0.5f);
    const Scene tinted = square_with(R"(<bsdf type="diffuse">)" +
                                     replaced(colors, "SLOT", "reflectance") + "</bsdf>");
    CHECK(first_material(tinted).base_color == Rgb{1, 1, 1});
}

TEST_CASE("Mitsuba messages name what is left out, and nothing that is used") {
    check_refused("room.xml", xml_of(R"(<shape type="rectangel"/>)"),
                  "room.xml:2: the shape \"rectangel\"");
    check_xml_refused(R"(<shape type="sphere"><float name="radius" value="-1"/></shape>)",
                      "to 1e+18,");
    const std::string lamp = R"(<emitter type="area" id="lamp"/>)";
    check_one_warning(lit_xml_scene(lamp + xml_square), "belongs to no shape");
    CHECK(lit_xml_scene(lamp + R"(<shape type="rectangle"><ref id="lamp"/></shape>
        <film type="hdrfilm" id="film"/><sensor type="perspective"><ref id="film"/></sensor>)")
              .warnings.empty());
}

}  // namespace pluck::test
