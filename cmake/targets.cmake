# What every Pluck target has in common.

# Adds the .cpp files below the given folders to a target. They are compiled as one unit, which
# parses the heavy headers and instantiates their templates once. Highway includes a *_simd.cpp file
# once per instruction set, so those stay on their own.
function(pluck_add_sources target)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    target_sources(${target} PRIVATE ${sources})
    list(FILTER sources INCLUDE REGEX "_simd\\.cpp$")
    set_source_files_properties(${sources} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PLUCK_UNITY} UNITY_BUILD_BATCH_SIZE 0)
endfunction()

# Compiles each of a target's folders as a unit of its own, apart from its sub-folders.
function(pluck_unite_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder)
    string(MAKE_C_IDENTIFIER ${folder} group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

function(pluck_set_compile_options target)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF COMPILE_WARNING_AS_ERROR ${PLUCK_WERROR})
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wshadow -Wno-missing-field-initializers -Wno-psabi
    -ffp-contract=off  # a fused multiply-add breaks watertight edge functions and exact predicates
    -fno-math-errno
    -ffile-prefix-map=${PROJECT_SOURCE_DIR}/=)
endfunction()

# Lets a target hold Highway kernels. They are compiled for AVX-512, AVX2, SSE4 or NEON, and for
# plain C++ with four emulated lanes, so a kernel may count on 128 bits and a fixed vector size.
function(pluck_use_highway target)
  find_package(hwy REQUIRED)
  target_link_libraries(${target} PRIVATE hwy::hwy)
  target_compile_definitions(${target} PRIVATE HWY_BROKEN_EMU128=0
    "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_SSE4|HWY_NEON|HWY_EMU128))")
  # Highway 1.0 marks its NEON functions as +crypto, and GCC will not inline them into implicit
  # constructors, which carry no such mark. No cryptographic instruction is generated.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    target_compile_options(${target} PRIVATE -march=armv8-a+crypto)
  endif()
endfunction()

# Declares the library pluck::<name>, with public headers in include/ and all else in src/.
function(pluck_add_module name)
  add_library(pluck_${name} STATIC)
  add_library(pluck::${name} ALIAS pluck_${name})
  pluck_add_sources(pluck_${name} src)
  pluck_set_compile_options(pluck_${name})
  set_target_properties(pluck_${name} PROPERTIES EXPORT_NAME ${name} POSITION_INDEPENDENT_CODE ON)
  target_compile_options(pluck_${name} PRIVATE -fno-semantic-interposition)
  target_include_directories(pluck_${name}
    PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
    PRIVATE src)
  target_link_libraries(pluck_${name} PUBLIC pluck::common)
endfunction()

# Turns an option whose value is AUTO into ON, for this run, if Pluck is the main project and the
# packages are all there, and otherwise into OFF.
function(pluck_resolve_auto option)
  if(NOT ${option} STREQUAL "AUTO")
    return()
  endif()
  set(${option} OFF PARENT_SCOPE)
  if(NOT PROJECT_IS_TOP_LEVEL)
    return()
  endif()
  foreach(package IN LISTS ARGN)
    find_package(${package} QUIET)
    if(NOT ${package}_FOUND)
      message(STATUS "${option} is off: ${package} was not found")
      return()
    endif()
  endforeach()
  set(${option} ON PARENT_SCOPE)
endfunction()
