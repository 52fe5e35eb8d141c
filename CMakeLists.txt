cmake_minimum_required(VERSION 3.25)
project(stereofuse VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Colour-matched, synced and aligned 3D from two cameras")

include(CMakeDependentOption)
cmake_dependent_option(STEREOFUSE_TESTS "Build the tests and benchmarks" ON PROJECT_IS_TOP_LEVEL OFF)
option(STEREOFUSE_FUZZ "Link the fuzz targets with libFuzzer; needs Clang" OFF)
option(STEREOFUSE_WERROR "Treat warnings as errors" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_OPTIMIZE_DEPENDENCIES ON)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

add_subdirectory(core)
add_subdirectory(calibration)
add_subdirectory(fusion)
add_subdirectory(stereo)
add_subdirectory(video)
add_subdirectory(samples/scene)
add_subdirectory(pipeline)
add_subdirectory(batch)
add_subdirectory(api)

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(cli)
  include(cmake/install.cmake)
  include(cmake/package.cmake)
endif()

if(STEREOFUSE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
  # For the lint; CI builds it against the package.
  add_subdirectory(samples EXCLUDE_FROM_ALL)
endif()
