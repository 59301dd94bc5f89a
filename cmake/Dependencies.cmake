# A build driven by make starts thousands of processes, and each shared library adds to every
# start, so static libraries are preferred.
if(BDDSTREAM_STATIC)
  set(Boost_USE_STATIC_LIBS ON)
  list(PREPEND CMAKE_FIND_LIBRARY_SUFFIXES .a)
endif()

find_package(Boost 1.74 REQUIRED COMPONENTS iostreams)
find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(GMP REQUIRED IMPORTED_TARGET GLOBAL gmpxx)
pkg_check_modules(ZSTD REQUIRED IMPORTED_TARGET GLOBAL libzstd)
if(BDDSTREAM_TOOLS)
  find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
  find_package(nlohmann_json 3.9 REQUIRED)
  find_library(CADICAL_LIBRARY cadical REQUIRED)
  pkg_check_modules(EXPAT REQUIRED IMPORTED_TARGET GLOBAL expat)
endif()
