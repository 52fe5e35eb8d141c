stereofuse_add_library(batch)
target_link_libraries(stereofuse_batch
  PUBLIC stereofuse_pipeline PRIVATE nlohmann_json::nlohmann_json TBB::tbb ZLIB::ZLIB)
stereofuse_embed(stereofuse_batch batch_index_html summary/index.html)
