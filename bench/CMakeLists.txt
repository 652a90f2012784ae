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

# Pluck's side of bench/versus-fcpw.
add_library(point-calls MODULE fcpw/point_calls.cpp)
pluck_set_compile_options(point-calls)
target_link_libraries(point-calls PRIVATE pluck::scenes)

find_package(fcl QUIET)
if(NOT fcl_FOUND)
  return()
endif()

# The workloads and command line of versus-fcl and versus-coal, free of either peer's templates.
add_library(pluck_bench_proximity STATIC)
pluck_add_sources(pluck_bench_proximity proximity)
pluck_set_compile_options(pluck_bench_proximity)
target_include_directories(pluck_bench_proximity PUBLIC .)
target_link_libraries(pluck_bench_proximity PUBLIC pluck_cli_framework pluck::scenes)

# The tests check every workload's answers, and take no notice of its times.
function(pluck_add_proximity_bench peer)
  pluck_add_bench(versus-${peer} ${peer} pluck_bench_proximity ${ARGN})
  add_test(NAME versus-${peer}.meshes COMMAND versus-${peer} --scenario knots-1 --frames 8 --seconds 0.5)
  add_test(NAME versus-${peer}.scenes COMMAND versus-${peer} --frames 100 --crowd 200 --seconds 0.2)
endfunction()

pluck_add_proximity_bench(fcl fcl)

# Where bench/versus-coal installs Coal. Its own CMake files would bring its copies of Assimp and
# zlib to the attention of every later search. Eigen comes with FCL.
file(GLOB coal_prefix CONFIGURE_DEPENDS ${PROJECT_BINARY_DIR}/venv-coal/lib/python3*/site-packages/cmeel.prefix)
if(EXISTS "${coal_prefix}/lib/libcoal.so")
  pluck_add_proximity_bench(coal ${coal_prefix}/lib/libcoal.so Eigen3::Eigen)
  target_include_directories(versus-coal SYSTEM PRIVATE ${coal_prefix}/include)
endif()
