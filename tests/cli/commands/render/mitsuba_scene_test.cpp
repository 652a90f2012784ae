#include <doctest/doctest.h>

#include <string>

#include <pluck/output/image_file.hpp>

#include "support/program.hpp"

namespace pluck::test {

TEST_CASE("-D sets the parameters of a Mitsuba scene") {
    const ScratchFolder folder;
    const std::string picture = folder / "a.pfm";
    const std::string scene = folder.write("a.xml", R"(<scene version="3.0.0">
        <default name="shape" value="rectangle"/><default name="glow" value="1"/>
        <sensor type="perspective">
          <transform name="to_world"><lookat origin="0,0,2" target="0,0,0" up="0,1,0"/></transform>
          <film type="hdrfilm"><integer name="width" value="$side"/><integer name="height" value="$side"/>
            <rfilter type="box"/></film>
        </sensor>
        <shape type="$shape"><emitter type="area"><rgb name="radiance" value="$glow"/></emitter></shape>
        </scene>)");
    REQUIRE(run_pluck({"render", scene, "-o", picture, "-D", "side=4", "-Dglow=1,2,3"}).status ==
            0);
    CHECK(read_image(picture).width() == 4);
    CHECK(read_image(picture).rgb(1, 1) == Rgb{1, 2, 3});
    CHECK(run_pluck({"info", scene, "-D", "side=4", "--define", "shape=cube", "--json"})
              .out.find(": 12,") != std::string::npos);
    const std::string part = folder.write("a.obj", "v 0 0 5\nv 1 0 5\nv 0 1 5\nf 1 2 3\n");
    CHECK(run_pluck({"distance", part, scene, "-Dside=4", "-Dshape=cube"}).out.find("\n4,") !=
          std::string::npos);

    CHECK(run_pluck({"render", scene, "-o", picture}).refused("-D side=VALUE"));
    CHECK(run_pluck({"render", scene, "-o", picture, "-D", "side"}).refused("NAME=VALUE"));
    CHECK(run_pluck({"render", "cornell", "-o", picture, "-D", "a=1"})
              .refused("not a Mitsuba scene"));
}

TEST_CASE("--env sky is blue overhead") {
    const ScratchFolder folder;
    const std::string picture = folder / "a.pfm";
    const auto render = [&](const char* sky) {
        return run_pluck({"render", "cornell", "-o", picture, "--size", "2", "--env", sky, "--eye",
                          "0,9000,0", "--look-at", "0,9100,50"});
    };
    REQUIRE(render("sky:30,10").status == 0);
    const Rgb color = read_image(picture).rgb(0, 0);
    CHECK((color.r > 0 && color.b > 2 * color.r));
    CHECK(render("sky:100").refused("from 0 to 90"));
}

}  // namespace pluck::test
