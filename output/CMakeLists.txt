find_package(ImageCodecs MODULE REQUIRED)
find_package(OpenEXR 3.1 REQUIRED)
find_package(stb MODULE REQUIRED)
find_package(TBB REQUIRED)

pluck_add_module(output)
pluck_use_highway(pluck_output)
target_link_libraries(pluck_output PRIVATE
  ImageCodecs::deflate ImageCodecs::lcms2 ImageCodecs::webp OpenEXR::OpenEXR stb::stb TBB::tbb fmt::fmt)

# The files of the report's page, as the strings that src/report/page.hpp declares.
block()
  set(source "#include \"report/page.hpp\"\n")
  foreach(name head.html tail.html style.css pictures.js viewer.js list.js)
    set(path ${CMAKE_CURRENT_SOURCE_DIR}/src/report/page/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} text)
    string(MAKE_C_IDENTIFIER ${name} symbol)
    string(APPEND source "const std::string_view pluck::output::page::${symbol} = R\"page(${text})page\";\n")
  endforeach()
  file(CONFIGURE OUTPUT page.cpp CONTENT "@source@" @ONLY)
  target_sources(pluck_output PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/page.cpp)
endblock()
