// JPEGs that leave something undefined, which stb would decode from whatever memory held.
#include <doctest/doctest.h>

#include <string>
#include <string_view>

#include "output/images/samples.hpp"

namespace pluck::test {
namespace {

/// Why a sample is refused once the first of these markers has become an application's.
std::string refusal_without_segment(const std::string& sample, std::string_view marker) {
    std::string bytes = sample_bytes(sample);
    return refusal_of_bytes(bytes.replace(bytes.find(marker), marker.size(), "\xFF\xE9"));
}

TEST_CASE("a JPEG that uses a table it never defined is refused") {
    for (const char* sample : {"ramp/progressive.jpg", "ramp/restarts.jpg"}) {
        CAPTURE(sample);
        CHECK(refusal_without_segment(sample, "\xFF\xC4") ==
              "sample: the JPEG lacks a Huffman table that it uses");
        CHECK(refusal_without_segment(sample, "\xFF\xDB") ==
              "sample: the JPEG lacks a quantization table that it uses");
    }
}

TEST_CASE("a JPEG that leaves pixels out is refused") {
    CHECK(refusal_without_segment("ramp/progressive.jpg", "\xFF\xDA") ==
          "sample: the JPEG has no pixels for one of its components");

    // Nine units, two to an interval: the fourth restart marker is the last.
    const std::string whole = sample_bytes("ramp/restarts.jpg");
    const std::size_t last_restart = whole.rfind("\xFF\xD3");
    REQUIRE(last_restart != std::string::npos);
    CHECK(refusal_of_bytes(whole).empty());
    CHECK(refusal_of_bytes(whole.substr(0, last_restart) + "\xFF\xD9") ==
          "sample: the JPEG has a scan that is cut off");
}

}  // namespace
}  // namespace pluck::test
