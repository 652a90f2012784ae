# One doctest program per module. Cases in the suite "data" read the real scenes that
# PLUCK_TEST_DATA points to; they are a CTest entry of their own, reported as skipped without it.
find_package(doctest REQUIRED)
find_package(TBB REQUIRED)

add_library(pluck_test_support STATIC)
pluck_add_sources(pluck_test_support support)
pluck_set_compile_options(pluck_test_support)
target_include_directories(pluck_test_support PUBLIC .)
target_compile_definitions(pluck_test_support
  PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
  PRIVATE PLUCK_SOURCE_DIR="${PROJECT_SOURCE_DIR}" PLUCK_PROGRAM="${PROJECT_BINARY_DIR}/pluck")
target_link_libraries(pluck_test_support PUBLIC doctest::doctest pluck::accel TBB::tbb)
# Test code is compiled far more often than it is the bottleneck.
target_compile_options(pluck_test_support PUBLIC -O1)

# pluck_add_tests(<module> [DATA] LIBRARIES...), with DATA if it has cases in the suite "data".
function(pluck_add_tests module)
  cmake_parse_arguments(PARSE_ARGV 1 arg DATA "" "")
  add_executable(${module}-tests)
  pluck_add_sources(${module}-tests ${module})
  pluck_set_compile_options(${module}-tests)
  target_include_directories(${module}-tests PRIVATE ${PROJECT_SOURCE_DIR}/${module}/src)
  target_link_libraries(${module}-tests PRIVATE pluck_test_support ${arg_UNPARSED_ARGUMENTS})
  add_test(NAME ${module} COMMAND ${module}-tests --test-suite-exclude=data,oidn)
  if(arg_DATA)
    add_test(NAME ${module}.data COMMAND ${module}-tests --test-suite=data)
    set_tests_properties(${module}.data PROPERTIES SKIP_RETURN_CODE 77)
  endif()
endfunction()

pluck_add_tests(accel)
pluck_use_highway(accel-tests)

if(NOT PLUCK_RENDERER)
  return()
endif()

# output
pluck_add_tests(output pluck::output)

# scenes
find_package(draco REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(TinyGLTF REQUIRED)
find_package(ZLIB REQUIRED)
pluck_add_tests(scenes DATA pluck::scenes nlohmann_json::nlohmann_json meshoptimizer::meshoptimizer ZLIB::ZLIB
  TinyGLTF::TinyGLTF draco::draco)  # in this order: see scenes/CMakeLists.txt

# renderer
pluck_add_tests(renderer DATA pluck::renderer)
add_test(NAME renderer.oidn COMMAND renderer-tests --test-suite=oidn)
set_tests_properties(renderer.oidn PROPERTIES SKIP_REGULAR_EXPRESSION "skipped: Open Image"
  ENVIRONMENT VIRTUAL_ENV=${PROJECT_SOURCE_DIR}/build/venv-denoise)

# cli
pluck_add_tests(cli pluck::output nlohmann_json::nlohmann_json)
add_dependencies(cli-tests pluck)
if(PLUCK_MPI AND MPIEXEC_EXECUTABLE)
  target_compile_definitions(cli-tests PRIVATE PLUCK_MPIEXEC="${MPIEXEC_EXECUTABLE}")
endif()

# bench
if(TARGET pluck_bench_proximity)
  pluck_add_tests(bench pluck_bench_proximity)
endif()

# The page of `diff --report`, in a browser
find_package(Python3 QUIET)
if(Python3_FOUND)
  add_test(NAME report COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/report/report_test.py $<TARGET_FILE:pluck>)
  set_tests_properties(report PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300)
endif()

# Reference pictures
pluck_add_tests(regression pluck_cli_framework)
include(regression/wrong_sign.cmake)

include(compatibility/tests.cmake)

# The comparison with Embree, briefly: for its answers, never for its times.
if(TARGET versus-embree)
  add_test(NAME versus-embree COMMAND versus-embree pipes --triangles 20k --size 128 --repeats 1)
endif()
