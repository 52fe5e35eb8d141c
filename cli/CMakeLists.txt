stereofuse_add_library(cli)
target_link_libraries(stereofuse_cli
  PUBLIC stereofuse_pipeline CLI11::CLI11 nlohmann_json::nlohmann_json
  PRIVATE tomlplusplus::tomlplusplus)
