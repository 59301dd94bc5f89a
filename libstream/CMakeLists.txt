file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(stream STATIC ${sources})
add_library(bddstream::stream ALIAS stream)
set_target_properties(stream PROPERTIES OUTPUT_NAME bddstream)
target_compile_features(stream PUBLIC cxx_std_20)
target_include_directories(stream PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(stream
  PUBLIC PkgConfig::GMP Threads::Threads
  PRIVATE Boost::iostreams ZLIB::ZLIB PkgConfig::ZSTD)
# Input pointers to const, and a custom allocator.
target_compile_definitions(stream PRIVATE ZLIB_CONST ZSTD_STATIC_LINKING_ONLY)
