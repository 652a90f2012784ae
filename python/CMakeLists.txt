# The module pluck._core. In an ordinary build it lands in python/pluck beside links to the package's
# sources, so that the build folder's python/ can go on PYTHONPATH. pip installs it instead.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module NumPy)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_DIR OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)
find_package(TBB REQUIRED)

set(package ${CMAKE_CURRENT_BINARY_DIR}/pluck)
nanobind_add_module(pluck_python NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS NB_DOMAIN pluck
  ${PROJECT_SOURCE_DIR}/cli/mpi/communicator.cpp)
# clang-tidy checks all that is exported, and nanobind's own sources are not ours to check.
if(TARGET nanobind-static)
  set_target_properties(nanobind-static PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endif()
pluck_add_sources(pluck_python src)
pluck_set_compile_options(pluck_python)
set_target_properties(pluck_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
target_link_libraries(pluck_python PRIVATE pluck_cli_commands Python::NumPy TBB::tbb)
# Debian's python3-numpy puts its own, perhaps older, headers among Python's.
target_include_directories(pluck_python SYSTEM BEFORE PRIVATE ${Python_NumPy_INCLUDE_DIRS})
# Only the entry point is exported, so that no other module's templates take the place of ours.
set(exports ${CMAKE_CURRENT_BINARY_DIR}/exports.map)
file(CONFIGURE OUTPUT ${exports} CONTENT "{ global: PyInit__core; local: *; };\n")
target_link_options(pluck_python PRIVATE LINKER:--version-script=${exports})

if(SKBUILD)
  include(install.cmake)
  return()
endif()

file(MAKE_DIRECTORY ${package})
file(GLOB files RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/pluck CONFIGURE_DEPENDS
  pluck/*.py pluck/*.pyi pluck/py.typed)
foreach(file IN LISTS files)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/pluck/${file} ${package}/${file} SYMBOLIC)
endforeach()

if(PLUCK_TESTS)
  add_test(NAME python COMMAND ${Python_EXECUTABLE} -m pytest ${CMAKE_CURRENT_SOURCE_DIR}/tests)
  set_tests_properties(python PROPERTIES ENVIRONMENT PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR})
endif()
