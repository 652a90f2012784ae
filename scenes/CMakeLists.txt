find_package(draco REQUIRED)
find_package(assimp REQUIRED)
find_package(FastFloat REQUIRED)
find_package(ImageCodecs MODULE REQUIRED)
find_package(meshoptimizer REQUIRED)
find_package(pugixml REQUIRED)
find_package(TBB REQUIRED)
find_package(TinyGLTF REQUIRED)
find_package(tinyobjloader REQUIRED)
find_package(ZLIB REQUIRED)

pluck_add_module(scenes)
target_link_libraries(pluck_scenes
  PUBLIC pluck::accel pluck::output
  PRIVATE FastFloat::fast_float fmt::fmt nlohmann_json::nlohmann_json TBB::tbb
    ImageCodecs::deflate meshoptimizer::meshoptimizer pugixml::pugixml ZLIB::ZLIB
    # In this order, since Debian's Draco exports an incompatible copy of tinygltf.
    TinyGLTF::TinyGLTF assimp::assimp draco::draco
    tinyobjloader::tinyobjloader_double)
