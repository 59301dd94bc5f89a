# Compiler settings for everything under this project, and nothing outside it.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# The build type of the tests keeps assertions, and compiles in half the time of a release.
set(CMAKE_CXX_FLAGS_CHECKED "-O1")

# The build type for sanitizers has assertions, and lines in its reports. Optimising doubles its
# compile time, which pays only in the libraries.
set(CMAKE_CXX_FLAGS_SANITIZE "-O1 -g1 -D_GLIBCXX_ASSERTIONS")

set(CMAKE_UNITY_BUILD_BATCH_SIZE 32)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

add_compile_options(-Wall -Wextra)
if(NOT CMAKE_UNITY_BUILD)  # There, names would shadow those of unrelated files.
  add_compile_options(-Wshadow)
endif()
add_compile_options(-ffunction-sections -fdata-sections)
add_link_options(-Wl,--gc-sections -Wl,--as-needed)
if(BDDSTREAM_WERROR)
  add_compile_options(-Werror)
endif()
if(BDDSTREAM_SANITIZE)
  add_compile_options(-fsanitize=${BDDSTREAM_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${BDDSTREAM_SANITIZE})
endif()
if(BDDSTREAM_SANITIZE MATCHES thread)
  add_compile_definitions(BDDSTREAM_THREAD_SANITIZER)
endif()
if(BDDSTREAM_FUZZ)
  # Edge counters only, which cost so little that the tests can share the build.
  add_compile_options(-fsanitize-coverage=inline-8bit-counters,pc-table)
endif()

function(add_every_subdirectory)
  file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
  foreach(list IN LISTS lists)
    get_filename_component(folder ${list} DIRECTORY)
    add_subdirectory(${folder})
  endforeach()
endfunction()

# Lets a target include the current folder's headers by their path from the project's root, as in
# "libnetwork/network.hpp". The root itself is on no include path: the target gets a tree
# that holds a link to this one folder, so an include that breaks the layers does not compile.
function(include_this_folder target scope)
  file(RELATIVE_PATH folder ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  set(tree ${PROJECT_BINARY_DIR}/include/${target})
  get_filename_component(parent ${tree}/${folder} DIRECTORY)
  file(MAKE_DIRECTORY ${parent})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${tree}/${folder} SYMBOLIC)
  target_include_directories(${target} ${scope} ${tree})
endfunction()

# Makes the current folder a library that is not installed. It sees the headers of the libraries
# that follow its name, and of no others.
function(add_internal_library name)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(${name} STATIC ${sources})
  include_this_folder(${name} PUBLIC)
  target_link_libraries(${name} PUBLIC ${ARGN})
  # Slices made on different machines must agree on their bounds, so estimates must round alike.
  target_compile_options(${name} PRIVATE -ffp-contract=off)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_options(${name} PRIVATE $<$<CONFIG:Release,RelWithDebInfo,Checked>:-mpopcnt>)
  endif()
endfunction()
