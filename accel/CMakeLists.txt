find_package(TBB REQUIRED)

pluck_add_module(accel)
# In one unit, the flattened traversals of proximity/binary would each take in a copy of the exact
# triangle tests.
pluck_unite_by_folder(pluck_accel)
pluck_use_highway(pluck_accel)
target_link_libraries(pluck_accel PRIVATE TBB::tbb)
