# The parsers depend on no library but fmt and muparser, so each fuzzer compiles them itself.
# Any compiler builds the objects, which keeps them from rotting; only Clang links them with
# libFuzzer.
file(GLOB parser_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/video/metadata/*.cpp)
foreach(name IN ITEMS core/files/file_descriptor core/files/text_file core/colour/lab core/colour/xyz
                      core/text/name_order core/text/phrases core/text/spreadsheet
                      calibration/chart/reference_table calibration/lut/cube_format
                      calibration/lut/flame_format calibration/lut/lut3d calibration/lut/lut_tables
                      calibration/lut/table_lines calibration/lut/tidy_text)
  list(APPEND parser_sources ${PROJECT_SOURCE_DIR}/${name}.cpp)
endforeach()
list(APPEND parser_sources ${PROJECT_SOURCE_DIR}/video/raw/x3f.cpp)
file(GLOB fuzzer_sources CONFIGURE_DEPENDS *_fuzzer.cpp)

if(NOT STEREOFUSE_FUZZ)
  add_library(fuzzers OBJECT ${fuzzer_sources})
  target_include_directories(fuzzers PRIVATE ${PROJECT_SOURCE_DIR})
  stereofuse_set_warnings(fuzzers)
  return()
endif()

add_custom_target(fuzzers)
foreach(source IN LISTS fuzzer_sources)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source} ${parser_sources})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_options(${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(${name} PRIVATE fmt::fmt)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
endforeach()

file(GLOB adjustment_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/calibration/adjust/*.cpp)
foreach(name IN ITEMS calibration/balance/temperature calibration/lut/colour_map
                      core/fields/flags core/fields/values core/text/spelling)
  list(APPEND adjustment_sources ${PROJECT_SOURCE_DIR}/${name}.cpp)
endforeach()
target_sources(adjustment_fuzzer PRIVATE ${adjustment_sources})
target_link_libraries(adjustment_fuzzer PRIVATE PkgConfig::MUPARSER)

target_link_libraries(solve_fuzzer PRIVATE stereofuse_pipeline)
foreach(name IN ITEMS core/files/byte_coding calibration/lut/compact_lut pipeline/solve/solve_summary
                      pipeline/solve/solved_frame)
  target_sources(solve_fuzzer PRIVATE ${PROJECT_SOURCE_DIR}/${name}.cpp)
endforeach()
