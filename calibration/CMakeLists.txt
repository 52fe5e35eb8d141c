stereofuse_add_library(calibration)
target_link_libraries(stereofuse_calibration
  PUBLIC stereofuse_core
  PRIVATE Eigen3::Eigen OpenCV::imgproc OpenCV::core PkgConfig::HIGHWAY PkgConfig::LCMS TBB::tbb)
