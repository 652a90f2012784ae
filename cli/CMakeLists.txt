find_package(CLI11 REQUIRED)

# Options, help, error reports and timing, which the programs in bench/ share.
add_library(pluck_cli_framework STATIC)
pluck_add_sources(pluck_cli_framework framework bench/measure)
pluck_set_compile_options(pluck_cli_framework)
target_include_directories(pluck_cli_framework PUBLIC .)
target_compile_definitions(pluck_cli_framework PUBLIC PLUCK_VERSION="${PROJECT_VERSION}")
target_link_libraries(pluck_cli_framework
  PUBLIC pluck::renderer fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE CLI11::CLI11)
# The parser runs once, for a millisecond; optimising CLI11 would triple its time to compile.
set_source_files_properties(framework/parser.cpp PROPERTIES COMPILE_OPTIONS -O0)
# On its own, so that only the programs which open scenes link the readers.
set_source_files_properties(framework/scene_source.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(pluck)
pluck_add_sources(pluck .)
get_target_property(commands pluck SOURCES)
list(FILTER commands EXCLUDE REGEX "/cli/(\\./)?(framework|bench/measure)/[^/]*$")
pluck_set_compile_options(pluck)
set_target_properties(pluck PROPERTIES SOURCES "${commands}" RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(pluck PRIVATE pluck_cli_framework)

if(PLUCK_MPI)
  find_package(MPI REQUIRED)
  target_link_libraries(pluck PRIVATE MPI::MPI_CXX)
  target_compile_definitions(pluck PRIVATE PLUCK_MPI)
endif()
