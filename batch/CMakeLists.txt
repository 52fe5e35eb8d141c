stereofuse_add_library(batch)
target_link_libraries(stereofuse_batch
  PUBLIC stereofuse_pipeline PRIVATE nlohmann_json::nlohmann_json TBB::tbb ZLIB::ZLIB)
target_include_directories(stereofuse_batch SYSTEM PRIVATE ${MUSTACHE_INCLUDE_DIR})
stereofuse_embed(stereofuse_batch batch_index_html summary/index.html)
