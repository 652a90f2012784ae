# The one header that accel and output both need, neither depending on the other.
add_library(pluck_common INTERFACE)
add_library(pluck::common ALIAS pluck_common)
set_target_properties(pluck_common PROPERTIES EXPORT_NAME common)
target_include_directories(pluck_common INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
