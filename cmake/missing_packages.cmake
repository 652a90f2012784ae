# For pip, which cannot install system packages: names all that are missing at once, where CMake
# would stop at the first.

function(pluck_stop_for_packages)
  list(JOIN ARGN " " names)
  # Indented, so that CMake leaves the command on one line.
  message(FATAL_ERROR "Pluck needs system packages that are missing. On Debian or Ubuntu, run:\n"
    "  sudo apt-get install ${names}\n")
endfunction()

# Call before project(). Without a compiler nothing else can be looked for, so all is named.
function(pluck_require_compiler)
  find_program(compiler NAMES c++ g++ clang++ NO_CACHE)
  if(compiler OR CMAKE_CXX_COMPILER OR DEFINED ENV{CXX})
    return()
  endif()
  file(READ ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/packages.sh script)
  string(REGEX MATCH "program_packages=\\(([^)]*)" match "${script}")
  string(REGEX MATCHALL "[^ \n]+" packages "${CMAKE_MATCH_1}")
  pluck_stop_for_packages(${packages} python3-dev)
endfunction()

function(pluck_require_packages)
  set(missing)
  foreach(pair IN ITEMS
      TBB=libtbb-dev hwy=libhwy-dev stb=libstb-dev OpenEXR=libopenexr-dev
      tinyobjloader=libtinyobjloader-dev TinyGLTF=libtinygltf-dev FastFloat=libfast-float-dev
      draco=libdraco-dev meshoptimizer=libmeshoptimizer-dev assimp=libassimp-dev
      pugixml=libpugixml-dev ZLIB=zlib1g-dev fmt=libfmt-dev nlohmann_json=nlohmann-json3-dev
      CLI11=libcli11-dev)
    string(REPLACE "=" ";" pair ${pair})
    list(POP_FRONT pair name)
    find_package(${name} QUIET)
    if(NOT ${name}_FOUND)
      list(APPEND missing ${pair})
    endif()
  endforeach()

  find_package(ImageCodecs MODULE QUIET)
  foreach(package IN ITEMS libwebp-dev libdeflate-dev liblcms2-dev)
    string(REGEX REPLACE "^lib|-dev$" "" codec ${package})
    if(NOT ImageCodecs_${codec}_INCLUDE_DIR OR NOT ImageCodecs_${codec}_LIBRARY)
      list(APPEND missing ${package})
    endif()
  endforeach()

  # Debian's Assimp links it, without depending on its package.
  find_library(minizip minizip NO_CACHE)
  if(NOT minizip AND EXISTS /etc/debian_version)
    list(APPEND missing libminizip-dev)
  endif()

  find_package(Python QUIET COMPONENTS Interpreter Development.Module)
  if(NOT Python_Development.Module_FOUND)
    list(APPEND missing python3-dev)
  endif()

  if(missing)
    pluck_stop_for_packages(${missing})
  endif()
endfunction()
