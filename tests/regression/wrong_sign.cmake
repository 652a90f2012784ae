# Proof that the reference pictures catch a fault: the same test, linked with a copy of Mahovsky's
# traversals in which one of the six Pluecker products has the wrong sign, must reject pictures.
block()
  set(original ${PROJECT_SOURCE_DIR}/accel/src/rays/binary/box_tests.hpp)
  set(folder ${CMAKE_CURRENT_BINARY_DIR}/wrong-sign)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${original})
  file(READ ${original} right)
  string(REPLACE "near.y * d.z <=" "-near.y * d.z <=" wrong "${right}")
  file(CONFIGURE OUTPUT ${folder}/rays/binary/box_tests.hpp CONTENT "${wrong}" @ONLY)

  # The linker prefers these objects to the library's.
  add_executable(wrong-sign-tests)
  pluck_add_sources(wrong-sign-tests regression ${PROJECT_SOURCE_DIR}/accel/src/rays/binary)
  pluck_set_compile_options(wrong-sign-tests)
  set_target_properties(wrong-sign-tests PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
  target_include_directories(wrong-sign-tests PRIVATE ${folder} ${PROJECT_SOURCE_DIR}/accel/src)
  target_link_libraries(wrong-sign-tests PRIVATE pluck_test_support pluck_cli_framework)
  add_test(NAME wrong-sign COMMAND wrong-sign-tests --abort-after=1 WORKING_DIRECTORY ${folder})
  set_tests_properties(wrong-sign PROPERTIES PASS_REGULAR_EXPRESSION "plu-cls\\.png differs.* are in [^\n]*report\\.html"
    ENVIRONMENT_MODIFICATION PLUCK_RENEW_REFERENCES=unset:)
endblock()
