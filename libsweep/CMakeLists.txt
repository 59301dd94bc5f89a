# Its headers are not installed: programs reach it through the values of libfunction.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(bddstream_sweep OBJECT ${sources})
target_link_libraries(bddstream_sweep PUBLIC stream)
include_this_folder(bddstream_sweep PUBLIC)
