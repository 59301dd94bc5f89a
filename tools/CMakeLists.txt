add_custom_target(commands)
# The work is done in the libraries, and a command's own code is better small.
add_compile_options($<$<CONFIG:Sanitize>:-O0> $<$<CONFIG:Release>:-O2>)

set(manual_folder ${PROJECT_BINARY_DIR}/share/man/man1)
set(completion_folder ${PROJECT_BINARY_DIR}/share/bash-completion/completions)
file(MAKE_DIRECTORY ${manual_folder} ${completion_folder})

# Each folder but common/ is a command, whose own CMakeLists.txt calls this with the libraries that
# it needs beyond libstream. The global property BDDSTREAM_COMMANDS lists them.
function(add_command)
  get_filename_component(name ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(${name} ${sources})
  include_this_folder(${name} PRIVATE)
  target_link_libraries(${name} PRIVATE tools_common ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_custom_command(TARGET ${name} POST_BUILD VERBATIM
    COMMAND ${name} --help-manual > ${manual_folder}/${name}.1
    COMMAND ${name} --help-completion > ${completion_folder}/${name})
  add_dependencies(commands ${name})
  set_property(GLOBAL APPEND PROPERTY BDDSTREAM_COMMANDS ${name})
endfunction()

add_every_subdirectory()
