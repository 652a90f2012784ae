# Programs that use Pluck from outside. Configure this folder as a project of its own:
#   cmake -S examples -B out -DCMAKE_PREFIX_PATH=PREFIX    an installed Pluck
#   cmake -S examples -B out -DPLUCK_GIT_URL=URL           pluck::accel, fetched and built here
cmake_minimum_required(VERSION 3.25)
project(pluck_examples LANGUAGES CXX)
enable_testing()

if(PLUCK_GIT_URL)
  set(PLUCK_GIT_TAG main CACHE STRING "The commit to fetch")
  include(FetchContent)
  FetchContent_Declare(pluck GIT_REPOSITORY ${PLUCK_GIT_URL} GIT_TAG ${PLUCK_GIT_TAG})
  FetchContent_MakeAvailable(pluck)
else()
  find_package(pluck 1.0 REQUIRED)
endif()

function(add_example name library expected_output)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE ${library})
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION ${expected_output})
endfunction()

add_example(cast_rays pluck::accel "^triangle 0 at t = 1\nmiss\n$")
add_example(measure_distance pluck::accel "^2.5 apart, at z = 1 and z = 3.5\n$")
add_example(check_configurations pluck::accel "^0 is 0.25 from 1\nfree\ncollides\n$")
if(TARGET pluck::renderer)
  add_example(render_picture pluck::renderer "^wrote 160x160 pixels\n$")
endif()
