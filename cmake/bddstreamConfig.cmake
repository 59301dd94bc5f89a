# find_package(bddstream) gives the targets bddstream::function, ::sbdd and ::stream.
include(${CMAKE_CURRENT_LIST_DIR}/Dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/bddstreamTargets.cmake)
