find_package(TBB REQUIRED)

pluck_add_module(accel)
pluck_use_highway(pluck_accel)
target_link_libraries(pluck_accel PRIVATE TBB::tbb)
