# It sees the headers of libbase alone, whose objects are in libstream's archive.
add_internal_library(network PkgConfig::GMP $<LINK_ONLY:stream>)
target_include_directories(network PUBLIC
  $<TARGET_PROPERTY:bddstream_base,INTERFACE_INCLUDE_DIRECTORIES>)
