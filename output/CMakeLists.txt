find_package(ImageCodecs MODULE REQUIRED)
find_package(OpenEXR 3.1 REQUIRED)
find_package(stb MODULE REQUIRED)
find_package(TBB REQUIRED)

pluck_add_module(output)
pluck_use_highway(pluck_output)
target_link_libraries(pluck_output PRIVATE
  ImageCodecs::deflate ImageCodecs::lcms2 ImageCodecs::webp OpenEXR::OpenEXR stb::stb TBB::tbb fmt::fmt)
