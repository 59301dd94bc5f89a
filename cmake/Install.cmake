include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The libraries and their CMake package.
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/bddstream)
install(TARGETS bddstream_base stream sbdd function EXPORT bddstream
        INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY libbase/include/ libstream/include/ libsbdd/include/ libfunction/include/ TYPE INCLUDE)
install(EXPORT bddstream NAMESPACE bddstream:: FILE bddstreamTargets.cmake
        DESTINATION ${package_folder})
write_basic_package_version_file(bddstreamConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/bddstreamConfig.cmake cmake/Dependencies.cmake
              ${PROJECT_BINARY_DIR}/bddstreamConfigVersion.cmake DESTINATION ${package_folder})

file(RELATIVE_PATH libdir_to_includedir ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/bddstream.pc.in bddstream.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/bddstream.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

install(FILES README.md CHANGELOG.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs grammar TYPE DOC)

if(BDDSTREAM_TOOLS)
  get_property(commands GLOBAL PROPERTY BDDSTREAM_COMMANDS)
  include(cmake/Manual.cmake)
  install(TARGETS ${commands})
  install(DIRECTORY ${PROJECT_BINARY_DIR}/share/man/ TYPE MAN)
  install(DIRECTORY ${PROJECT_BINARY_DIR}/share/bash-completion TYPE DATA)
  install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/bddstream USE_SOURCE_PERMISSIONS)
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The bddstream authors")
set(CPACK_PACKAGE_DESCRIPTION "Small commands that read and write BDDs as streams with bounded tables,
an in-memory shared BDD package, and the C++ libraries behind both.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS make)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "bash-completion, libboost-iostreams-dev, libgmp-dev, libzstd-dev, pkg-config, zlib1g-dev")
include(CPack)
