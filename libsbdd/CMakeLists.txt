file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(sbdd STATIC ${sources})
add_library(bddstream::sbdd ALIAS sbdd)
target_include_directories(sbdd PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(sbdd PUBLIC stream)

# libfunction keeps bare edges of a graph in its own table. The headers for that are not installed.
add_library(sbdd_internals INTERFACE)
include_this_folder(sbdd_internals INTERFACE)
