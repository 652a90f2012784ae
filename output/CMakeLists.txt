find_package(stb MODULE REQUIRED)
find_package(tinyexr REQUIRED)

pluck_add_module(output)
target_link_libraries(pluck_output PRIVATE stb::stb tinyexr::tinyexr fmt::fmt)
