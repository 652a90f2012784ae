cmake_minimum_required(VERSION 3.25)
project(pluck VERSION 1.0.0 LANGUAGES CXX
  DESCRIPTION "Offline ray tracer and the geometry library under it")

# A project that fetches Pluck gets pluck::accel alone unless it asks for more.
option(PLUCK_RENDERER "Build output, scenes, renderer and the program" ${PROJECT_IS_TOP_LEVEL})
option(PLUCK_TESTS "Build the tests" OFF)
option(PLUCK_BENCH "Build the comparisons with Embree and FCL" OFF)
option(PLUCK_UNITY "Compile each source folder as one unit" ON)
option(PLUCK_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/targets.cmake)

add_subdirectory(common)
add_subdirectory(accel)
if(PLUCK_RENDERER)
  find_package(fmt REQUIRED)
  find_package(nlohmann_json REQUIRED)
  foreach(module output scenes renderer cli)
    add_subdirectory(${module})
  endforeach()
endif()
if(PLUCK_BENCH)
  add_subdirectory(bench)
endif()
if(PLUCK_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
