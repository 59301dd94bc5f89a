add_internal_library(formats_xml stream)
target_link_libraries(formats_xml PRIVATE PkgConfig::EXPAT)
