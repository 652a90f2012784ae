find_package(CLI11 REQUIRED)

add_executable(pluck)
pluck_add_sources(pluck .)
pluck_set_compile_options(pluck)
set_target_properties(pluck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# The benchmarks make their scenarios from the primitives of the generated scenes.
target_include_directories(pluck PRIVATE . ../scenes/src)
target_compile_definitions(pluck PRIVATE PLUCK_VERSION="${PROJECT_VERSION}")
target_link_libraries(pluck PRIVATE
  pluck::accel pluck::output $<TARGET_NAME_IF_EXISTS:pluck_scenes> $<TARGET_NAME_IF_EXISTS:pluck_renderer>
  CLI11::CLI11 fmt::fmt nlohmann_json::nlohmann_json)

# The parser runs once, for a millisecond; optimising CLI11 would triple its time to compile.
set_source_files_properties(parser/parser.cpp PROPERTIES COMPILE_OPTIONS -O0)
