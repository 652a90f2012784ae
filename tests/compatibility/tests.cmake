# Holds the product to what each release promised. The releases' own folders are never edited.
set(release ${CMAKE_CURRENT_LIST_DIR}/release-1.0)

add_executable(release-1.0-program)
pluck_add_sources(release-1.0-program ${release}/library)
pluck_set_compile_options(release-1.0-program)
target_compile_options(release-1.0-program PRIVATE -O0)
target_link_libraries(release-1.0-program PRIVATE pluck::renderer)

file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/compatibility)
add_test(NAME compatibility.library
  COMMAND release-1.0-program ${release}/files ${CMAKE_CURRENT_BINARY_DIR}/compatibility)
foreach(script commands stored)
  add_test(NAME compatibility.${script} COMMAND bash ${release}/${script}.sh $<TARGET_FILE:pluck>)
endforeach()
