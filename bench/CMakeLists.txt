# Programs that time Pluck beside its peers. Each is built if its peer is installed.
find_package(TBB REQUIRED)

function(pluck_add_bench name folder)
  add_executable(${name})
  pluck_add_sources(${name} ${folder})
  pluck_set_compile_options(${name})
  target_include_directories(${name} PRIVATE .)
  target_link_libraries(${name} PRIVATE pluck_cli_framework pluck::scenes TBB::tbb ${ARGN})
endfunction()

find_package(embree QUIET)
if(embree_FOUND)
  pluck_add_bench(versus-embree embree pluck::renderer embree)
  target_compile_definitions(versus-embree PRIVATE PLUCK_EMBREE_VERSION=${embree_VERSION_MAJOR})
endif()

find_package(fcl QUIET)
if(fcl_FOUND)
  pluck_add_bench(versus-fcl fcl fcl)
endif()
