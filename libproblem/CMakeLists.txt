# Each folder is a library, problem_FOLDER, with the namespace bddstream::FOLDER. Its own
# CMakeLists.txt calls this with the libraries that it needs, and it sees the headers of no others.
function(add_problem_library)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(problem_${folder} STATIC ${sources})
  include_this_folder(problem_${folder} PUBLIC)
  target_link_libraries(problem_${folder} PUBLIC ${ARGN})
endfunction()

# Slices made on different machines must agree on their bounds, so estimates must round alike.
add_compile_options(-ffp-contract=off)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_compile_options($<$<CONFIG:Release,RelWithDebInfo>:-mpopcnt>)
endif()

add_every_subdirectory()
