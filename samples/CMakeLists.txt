cmake_minimum_required(VERSION 3.25)
project(match_pair LANGUAGES CXX)

# FetchContent and add_subdirectory give the same target.
if(NOT TARGET stereofuse::stereofuse)
  find_package(stereofuse 0.1 REQUIRED)
endif()

add_executable(match_pair match_pair.cpp)
target_link_libraries(match_pair PRIVATE stereofuse::stereofuse)
