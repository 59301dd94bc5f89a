cmake_minimum_required(VERSION 3.22)
project(bddstream VERSION 1.0.0 LANGUAGES CXX
        DESCRIPTION "Binary decision diagrams as streams, in bounded memory")

option(BDDSTREAM_TOOLS "Build the commands" ${PROJECT_IS_TOP_LEVEL})
option(BDDSTREAM_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BDDSTREAM_STATIC "Link the dependencies statically, for a faster start" ${PROJECT_IS_TOP_LEVEL})
option(BDDSTREAM_WERROR "Treat warnings as errors" OFF)
set(BDDSTREAM_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

include(cmake/Settings.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(libstream)
add_subdirectory(libsbdd)
if(BDDSTREAM_TOOLS)
  add_subdirectory(libproblem)
  add_subdirectory(tools)
endif()
if(BDDSTREAM_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(bench)
endif()
