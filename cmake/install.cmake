# What `cmake --install` and `cpack` deliver.
include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/pluck)

# Two export sets, so that a user of accel alone need not have the renderer's dependencies.
function(pluck_install_modules export_set)
  foreach(module IN LISTS ARGN)
    install(TARGETS pluck_${module} EXPORT ${export_set} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    install(DIRECTORY ${module}/include/ TYPE INCLUDE PATTERN internal EXCLUDE)
  endforeach()
  install(EXPORT ${export_set} NAMESPACE pluck:: DESTINATION ${config_dir})
endfunction()

pluck_install_modules(pluck-accel common accel)
write_basic_package_version_file(pluck-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/pluck-config.cmake ${PROJECT_BINARY_DIR}/pluck-config-version.cmake
  DESTINATION ${config_dir})

if(NOT PLUCK_RENDERER)
  return()
endif()

pluck_install_modules(pluck-renderer output scenes renderer)
install(FILES cmake/Findstb.cmake cmake/FindImageCodecs.cmake DESTINATION ${config_dir})
install(TARGETS pluck)
install(FILES README.md TYPE DOC OPTIONAL)
install(DIRECTORY docs examples TYPE DOC)
install(DIRECTORY scenes/examples DESTINATION ${CMAKE_INSTALL_DOCDIR}/scenes OPTIONAL)

# Installs what the program prints for the given arguments.
function(pluck_install_printed destination name)
  set(file ${PROJECT_BINARY_DIR}/printed/${name})
  install(CODE "
    file(MAKE_DIRECTORY \"${PROJECT_BINARY_DIR}/printed\")
    execute_process(COMMAND \"$<TARGET_FILE:pluck>\" ${ARGN} OUTPUT_FILE \"${file}\"
      COMMAND_ERROR_IS_FATAL ANY)")
  install(FILES ${file} DESTINATION ${destination})
endfunction()

if(NOT CMAKE_CROSSCOMPILING)
  pluck_install_printed(${CMAKE_INSTALL_MANDIR}/man1 pluck.1 manual)
  pluck_install_printed(${CMAKE_INSTALL_DATADIR}/bash-completion/completions pluck completion bash)
  pluck_install_printed(${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions _pluck completion zsh)
  pluck_install_printed(${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d pluck.fish completion fish)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Pluck project")
set(CPACK_PACKAGE_DESCRIPTION
  "Renders glTF, OBJ, FBX, 3MF and other models, compares images, and answers ray,
collision and distance queries on meshes. Holds the program and the C++ libraries.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
# What the program needs is read from the binary. Linking the static libraries takes more.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS
  "libtbb-dev, libhwy-dev, libfmt-dev, libstb-dev, libtinyobjloader-dev, \
libopenexr-dev, libwebp-dev, libdeflate-dev, liblcms2-dev, \
libdraco-dev, libmeshoptimizer-dev, libassimp-dev, libpugixml-dev, zlib1g-dev, \
libtinygltf-dev, libfast-float-dev, nlohmann-json3-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS openmpi-bin)
include(CPack)
