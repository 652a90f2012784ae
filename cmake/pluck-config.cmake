# find_package(pluck) gives pluck::accel, pluck::output, pluck::scenes and pluck::renderer.
# find_package(pluck COMPONENTS accel) gives the first alone, and needs only TBB and Highway.
include(CMakeFindDependencyMacro)

find_dependency(TBB)
find_dependency(hwy)
include(${CMAKE_CURRENT_LIST_DIR}/pluck-accel.cmake)

if(NOT pluck_FIND_COMPONENTS STREQUAL "accel" AND EXISTS ${CMAKE_CURRENT_LIST_DIR}/pluck-renderer.cmake)
  list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR})
  find_dependency(stb MODULE)
  find_dependency(ImageCodecs MODULE)
  list(POP_BACK CMAKE_MODULE_PATH)
  foreach(pluck_dependency fmt nlohmann_json OpenEXR tinyobjloader TinyGLTF FastFloat
      draco meshoptimizer assimp pugixml ZLIB)
    find_dependency(${pluck_dependency})
  endforeach()
  include(${CMAKE_CURRENT_LIST_DIR}/pluck-renderer.cmake)
endif()

foreach(pluck_component IN LISTS pluck_FIND_COMPONENTS)
  if(TARGET pluck::${pluck_component})
    set(pluck_${pluck_component}_FOUND TRUE)
  elseif(pluck_FIND_REQUIRED_${pluck_component})
    set(pluck_FOUND FALSE)
    set(pluck_NOT_FOUND_MESSAGE "this pluck has no component '${pluck_component}'")
  endif()
endforeach()
