stereofuse_add_library(fusion)
target_link_libraries(stereofuse_fusion
  PUBLIC stereofuse_calibration
  PRIVATE PkgConfig::HIGHWAY TBB::tbb OpenCV::video OpenCV::calib3d OpenCV::features2d OpenCV::imgproc OpenCV::core)
