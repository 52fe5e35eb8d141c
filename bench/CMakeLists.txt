find_package(benchmark REQUIRED)

add_executable(features_bench features_bench.cpp)
target_link_libraries(features_bench PRIVATE
  stereofuse_pipeline benchmark::benchmark_main OpenCV::features2d OpenCV::core)
stereofuse_set_warnings(features_bench)
