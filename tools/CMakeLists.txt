# Each folder but common/ is a command, whose own CMakeLists.txt calls this with the libraries that
# it needs beyond libstream. The global property BDDSTREAM_COMMANDS lists them.
function(add_command)
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE tools_common ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set_property(GLOBAL APPEND PROPERTY BDDSTREAM_COMMANDS ${name})
endfunction()

add_every_subdirectory()
