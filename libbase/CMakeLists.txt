# Its objects go into libstream's archive, so a program that links by hand needs no further -l.
# The name has a prefix because a project that fetches this one may well have a target `base`.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
add_library(bddstream_base OBJECT ${sources})
target_compile_features(bddstream_base PUBLIC cxx_std_20)
target_include_directories(bddstream_base
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(bddstream_base
  PUBLIC Threads::Threads
  PRIVATE Boost::iostreams ZLIB::ZLIB PkgConfig::ZSTD)
# Input pointers to const, and a custom allocator.
target_compile_definitions(bddstream_base PRIVATE ZLIB_CONST ZSTD_STATIC_LINKING_ONLY)
