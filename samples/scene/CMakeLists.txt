stereofuse_add_library(scene)
target_link_libraries(stereofuse_scene PUBLIC stereofuse_core PRIVATE TBB::tbb)
