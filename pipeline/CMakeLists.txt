stereofuse_add_library(pipeline)
target_link_libraries(stereofuse_pipeline
  PUBLIC stereofuse_stereo stereofuse_video stereofuse_scene
  PRIVATE nlohmann_json::nlohmann_json OpenCV::imgproc OpenCV::core TBB::tbb
          ZLIB::ZLIB)

# Only the build needs these: the report's template engine, and the script that draws its plots.
find_path(MUSTACHE_INCLUDE_DIR kainjow/mustache.hpp REQUIRED)
find_file(CHART_JS chart.min.js PATH_SUFFIXES share/javascript/chart.js REQUIRED)
target_include_directories(stereofuse_pipeline SYSTEM PRIVATE ${MUSTACHE_INCLUDE_DIR})
set_source_files_properties(report/report_page.cpp PROPERTIES
  COMPILE_DEFINITIONS STEREOFUSE_VERSION="${PROJECT_VERSION}")

stereofuse_embed(stereofuse_pipeline chart_js ${CHART_JS})
foreach(file IN ITEMS page.css plots.js report.css report.html wipe.js)
  string(MAKE_C_IDENTIFIER ${file} name)
  stereofuse_embed(stereofuse_pipeline ${name} report/page/${file})
endforeach()
