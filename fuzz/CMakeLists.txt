# With PLUCK_FUZZ, a libFuzzer program per target. Otherwise one test that replays the kept cases.
set(targets meshes obj tables scenes models films images mitsuba)
set(inner_headers ${PROJECT_SOURCE_DIR}/scenes/src ${PROJECT_SOURCE_DIR}/renderer/src)
find_package(ZLIB REQUIRED)

add_library(pluck_fuzz_targets STATIC)
pluck_add_sources(pluck_fuzz_targets src)
pluck_set_compile_options(pluck_fuzz_targets)
target_include_directories(pluck_fuzz_targets PUBLIC src PRIVATE ${inner_headers})
target_compile_options(pluck_fuzz_targets PRIVATE -O1)

if(NOT PLUCK_FUZZ)
  target_link_libraries(pluck_fuzz_targets PRIVATE pluck::renderer ZLIB::ZLIB)
  add_executable(fuzz-replay replay.cpp)
  pluck_set_compile_options(fuzz-replay)
  target_link_libraries(fuzz-replay PRIVATE pluck_fuzz_targets)
  foreach(target IN LISTS targets)
    add_test(NAME fuzz.${target} COMMAND fuzz-replay ${target} ${CMAKE_CURRENT_SOURCE_DIR}/cases/${target})
  endforeach()
  return()
endif()

# The parsers alone are compiled in, which spares the fuzzers the kernels' minutes of building.
foreach(package draco assimp FastFloat ImageCodecs meshoptimizer OpenEXR pugixml TBB TinyGLTF
    tinyobjloader)
  find_package(${package} REQUIRED)
endforeach()
find_package(stb MODULE REQUIRED)
pluck_add_sources(pluck_fuzz_targets
  ../accel/src/core/geometry ../output/src/color ../output/src/files ../output/src/formats
  ../output/src/pixels ../renderer/src/film ../scenes/src)
# tinyobjloader too, so that the sanitizers and the coverage see into it.
file(CONFIGURE OUTPUT tinyobj.cpp CONTENT "#define TINYOBJLOADER_IMPLEMENTATION\n#include <tiny_obj_loader.h>\n")
target_sources(pluck_fuzz_targets PRIVATE
  ../accel/src/core/runtime/threads.cpp ${CMAKE_CURRENT_BINARY_DIR}/tinyobj.cpp)
foreach(module accel output renderer)
  target_include_directories(pluck_fuzz_targets PRIVATE $<TARGET_PROPERTY:pluck_${module},INCLUDE_DIRECTORIES>)
endforeach()
target_compile_definitions(pluck_fuzz_targets PRIVATE TINYOBJLOADER_USE_DOUBLE)
target_compile_options(pluck_fuzz_targets PRIVATE -fsanitize=fuzzer-no-link -ffunction-sections)
target_link_libraries(pluck_fuzz_targets PRIVATE
  FastFloat::fast_float fmt::fmt nlohmann_json::nlohmann_json stb::stb TBB::tbb TinyGLTF::TinyGLTF
  assimp::assimp draco::draco meshoptimizer::meshoptimizer pugixml::pugixml ZLIB::ZLIB
  ImageCodecs::deflate ImageCodecs::lcms2 ImageCodecs::webp OpenEXR::OpenEXR)

add_custom_target(fuzzers)
foreach(target IN LISTS targets)
  add_executable(fuzz-${target} entry.cpp)
  pluck_set_compile_options(fuzz-${target})
  target_compile_definitions(fuzz-${target} PRIVATE PLUCK_FUZZ_TARGET=${target})
  target_link_libraries(fuzz-${target} PRIVATE pluck_fuzz_targets)
  # Drops fingerprint(), which shares a file with a parser but needs the whole renderer.
  target_link_options(fuzz-${target} PRIVATE -fsanitize=fuzzer LINKER:--gc-sections,-z,start-stop-gc)
  add_dependencies(fuzzers fuzz-${target})
endforeach()
