stereofuse_add_library(calibration)
target_link_libraries(stereofuse_calibration
  PUBLIC stereofuse_core
  PRIVATE Eigen3::Eigen OpenCV::imgproc OpenCV::core PkgConfig::HIGHWAY PkgConfig::LCMS
          PkgConfig::MUPARSER PkgConfig::OCIO nlohmann_json::nlohmann_json TBB::tbb)

# Their plain loops over every pixel are left to the compiler, which vectorises them only so.
set_source_files_properties(
  demosaic/demosaic.cpp raw/rendering.cpp raw/sensor_balance.cpp raw/sensor_codes.cpp
  PROPERTIES COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug>>:-O3>;-fno-math-errno;-fno-trapping-math")
