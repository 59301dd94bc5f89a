cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)

if(BDDSTREAM_URL)
  include(FetchContent)
  FetchContent_Declare(bddstream GIT_REPOSITORY ${BDDSTREAM_URL} GIT_TAG release)
  FetchContent_MakeAvailable(bddstream)
else()
  find_package(bddstream 1.0 REQUIRED)
endif()

add_executable(consumer main.cpp headers.cpp)
target_link_libraries(consumer PRIVATE bddstream::stream bddstream::sbdd)
