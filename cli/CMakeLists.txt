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

# The commands, which the Python module holds too. Each of the two compiles the communicator for
# itself, so that only the program needs MPI.
add_library(pluck_cli_commands STATIC)
pluck_add_sources(pluck_cli_commands commands bench mpi)
get_target_property(commands pluck_cli_commands SOURCES)
list(FILTER commands EXCLUDE REGEX "/cli/(bench/measure/[^/]*|mpi/communicator\\.cpp)$")
pluck_set_compile_options(pluck_cli_commands)
set_target_properties(pluck_cli_commands PROPERTIES SOURCES "${commands}")
set_target_properties(pluck_cli_framework pluck_cli_commands PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(pluck_cli_commands PUBLIC pluck_cli_framework)

add_executable(pluck main.cpp mpi/communicator.cpp)
pluck_set_compile_options(pluck)
set_target_properties(pluck PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(pluck PRIVATE pluck_cli_commands)

if(PLUCK_MPI)
  find_package(MPI REQUIRED)
  target_link_libraries(pluck PRIVATE MPI::MPI_CXX)
  target_compile_definitions(pluck PRIVATE PLUCK_MPI)
endif()
