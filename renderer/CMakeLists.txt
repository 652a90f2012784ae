find_package(TBB REQUIRED)

pluck_add_module(renderer)
pluck_use_highway(pluck_renderer)
target_link_libraries(pluck_renderer
  PUBLIC pluck::accel pluck::output pluck::scenes
  PRIVATE fmt::fmt TBB::tbb ${CMAKE_DL_LIBS})
# GCC packs the three floats of a vector through the stack, and the loads then wait on the stores.
target_compile_options(pluck_renderer PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-tree-slp-vectorize>)
