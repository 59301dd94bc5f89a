# find_package(bddstream) gives the targets bddstream::stream and bddstream::sbdd.
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/bddstreamTargets.cmake)
