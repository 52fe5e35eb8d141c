stereofuse_add_library(stereo)
target_link_libraries(stereofuse_stereo
  PUBLIC stereofuse_fusion
  PRIVATE Eigen3::Eigen OpenCV::calib3d OpenCV::imgproc OpenCV::core PkgConfig::HIGHWAY TBB::tbb)
