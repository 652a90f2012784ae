# Finds libwebp, libdeflate and Little CMS, for which Debian ships no CMake packages, as
# ImageCodecs::webp, ImageCodecs::deflate and ImageCodecs::lcms2.
find_path(ImageCodecs_webp_INCLUDE_DIR webp/decode.h)
find_path(ImageCodecs_deflate_INCLUDE_DIR libdeflate.h)
find_path(ImageCodecs_lcms2_INCLUDE_DIR lcms2.h)

set(ImageCodecs_required)
foreach(ImageCodecs_name webp deflate lcms2)
  set(ImageCodecs_prefix ImageCodecs_${ImageCodecs_name})
  find_library(${ImageCodecs_prefix}_LIBRARY ${ImageCodecs_name})
  list(APPEND ImageCodecs_required ${ImageCodecs_prefix}_LIBRARY ${ImageCodecs_prefix}_INCLUDE_DIR)
  if(${ImageCodecs_prefix}_LIBRARY AND NOT TARGET ImageCodecs::${ImageCodecs_name})
    add_library(ImageCodecs::${ImageCodecs_name} UNKNOWN IMPORTED)
    set_target_properties(ImageCodecs::${ImageCodecs_name} PROPERTIES
      IMPORTED_LOCATION ${${ImageCodecs_prefix}_LIBRARY}
      INTERFACE_INCLUDE_DIRECTORIES ${${ImageCodecs_prefix}_INCLUDE_DIR})
  endif()
endforeach()

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(ImageCodecs REQUIRED_VARS ${ImageCodecs_required})
