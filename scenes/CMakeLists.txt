find_package(FastFloat REQUIRED)
find_package(TBB REQUIRED)
find_package(TinyGLTF REQUIRED)
find_package(tinyobjloader REQUIRED)

pluck_add_module(scenes)
target_link_libraries(pluck_scenes
  PUBLIC pluck::accel pluck::output
  PRIVATE FastFloat::fast_float fmt::fmt nlohmann_json::nlohmann_json TBB::tbb
    TinyGLTF::TinyGLTF tinyobjloader::tinyobjloader_double)
