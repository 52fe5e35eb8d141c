stereofuse_add_library(pipeline)
target_link_libraries(stereofuse_pipeline
  PUBLIC stereofuse_stereo stereofuse_video
  PRIVATE nlohmann_json::nlohmann_json OpenCV::imgproc OpenCV::core PkgConfig::OCIO TBB::tbb
          ZLIB::ZLIB)

stereofuse_embed(stereofuse_pipeline page_css report/page/page.css)
