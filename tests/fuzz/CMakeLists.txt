# Any compiler builds the objects, which keeps them from rotting; only Clang links them with
# libFuzzer.
file(GLOB fuzzer_sources CONFIGURE_DEPENDS *_fuzzer.cpp)

if(NOT STEREOFUSE_FUZZ)
  add_library(fuzzers OBJECT ${fuzzer_sources})
  target_link_libraries(fuzzers PRIVATE stereofuse_cli)
  target_compile_options(fuzzers PRIVATE -O0)
  stereofuse_set_warnings(fuzzers)
  return()
endif()

add_custom_target(fuzzers)
foreach(source IN LISTS fuzzer_sources)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE stereofuse_cli ZLIB::ZLIB)
  # muparser asks for OpenMP, and was built with that of GCC.
  target_link_options(${name} PRIVATE -fsanitize=fuzzer -fopenmp=libgomp)
  add_dependencies(fuzzers ${name})
endforeach()
