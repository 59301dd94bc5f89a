# The sweep is built on libstream's reader and writer, and answers the queries that
# bddstream/count.hpp and bddstream/solutions.hpp declare. So its objects go into that archive.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(sweep_objects OBJECT ${sources})
target_include_directories(sweep_objects PRIVATE ../libstream/include)
target_link_libraries(sweep_objects PRIVATE bddstream_base PkgConfig::GMP)
include_this_folder(sweep_objects PRIVATE)
target_sources(stream PRIVATE $<TARGET_OBJECTS:sweep_objects>)

# Its headers are not installed.
add_library(bddstream_sweep INTERFACE)
target_link_libraries(bddstream_sweep INTERFACE stream)
include_this_folder(bddstream_sweep INTERFACE)
