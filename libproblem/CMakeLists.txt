# Each folder is a library, problem_FOLDER, whose own CMakeLists.txt calls this with the libraries
# that it needs. Headers are included from the project's root: "libproblem/circuit/netlist.hpp".
function(add_problem_library)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_library(problem_${folder} STATIC ${sources})
  target_include_directories(problem_${folder} PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(problem_${folder} PUBLIC ${ARGN})
endfunction()

add_every_subdirectory()
