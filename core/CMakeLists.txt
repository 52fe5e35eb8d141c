stereofuse_add_library(core)
target_link_libraries(stereofuse_core
  PUBLIC fmt::fmt nlohmann_json::nlohmann_json
  PRIVATE Iconv::Iconv PkgConfig::HIGHWAY PkgConfig::ZIMG OpenCV::imgproc OpenCV::core TBB::tbb)
