stereofuse_add_library(core)
target_link_libraries(stereofuse_core
  PUBLIC fmt::fmt
  PRIVATE PkgConfig::HIGHWAY PkgConfig::ZIMG OpenCV::imgproc OpenCV::core TBB::tbb)
