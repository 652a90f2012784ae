# What pip installs beside the package's Python files.
set_target_properties(pluck_python PROPERTIES INSTALL_RPATH $ORIGIN INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS pluck_python LIBRARY DESTINATION pluck)

# A process loads one library of each name. Open3D brings a newer libtbb.so.12 than the system's,
# and could not be imported after a module that had loaded that. So ours is a copy of another name.
find_program(patchelf patchelf REQUIRED NO_CACHE)
install(CODE "
  set(folder \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/pluck\")
  set(module \"\${folder}/$<TARGET_FILE_NAME:pluck_python>\")
  set(own libtbb-pluck.so)
  execute_process(COMMAND bash \"${CMAKE_CURRENT_SOURCE_DIR}/collect-notices\" \"\${module}\"
    \"${SKBUILD_METADATA_DIR}/licenses\" \"${Python_EXECUTABLE}\" COMMAND_ERROR_IS_FATAL ANY)
  file(COPY_FILE \"$<TARGET_FILE:TBB::tbb>\" \"\${folder}/\${own}\")
  execute_process(COMMAND \"${patchelf}\" --set-soname \${own} \"\${folder}/\${own}\"
    COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND \"${patchelf}\" --replace-needed $<TARGET_SONAME_FILE_NAME:TBB::tbb> \${own}
    \"\${module}\" COMMAND_ERROR_IS_FATAL ANY)")
