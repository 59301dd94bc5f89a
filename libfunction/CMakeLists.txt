file(GLOB sources CONFIGURE_DEPENDS src/*.cpp)
add_library(function STATIC ${sources})
add_library(bddstream::function ALIAS function)
set_target_properties(function PROPERTIES OUTPUT_NAME bddstream_function)
target_include_directories(function PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(function PUBLIC sbdd
  PRIVATE $<BUILD_INTERFACE:bddstream_sweep> $<BUILD_INTERFACE:sbdd_internals>)
