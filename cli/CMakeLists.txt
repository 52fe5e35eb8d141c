stereofuse_add_library(cli)
target_link_libraries(stereofuse_cli
  PUBLIC stereofuse_pipeline nlohmann_json::nlohmann_json
  PRIVATE CLI11::CLI11 tomlplusplus::tomlplusplus TBB::tbb)
set_source_files_properties(program.cpp PROPERTIES
  COMPILE_DEFINITIONS STEREOFUSE_VERSION="${PROJECT_VERSION}")

add_executable(stereofuse main.cpp)
target_link_libraries(stereofuse PRIVATE stereofuse_cli)
stereofuse_set_warnings(stereofuse)
set_target_properties(stereofuse PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
install(TARGETS stereofuse)
