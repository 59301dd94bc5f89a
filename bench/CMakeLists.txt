# Each programs/NAME.cpp becomes bench/NAME in the build folder. The target `bench` builds them and
# the commands; the default target leaves them out.
add_custom_target(bench)
find_library(BUDDY_LIBRARY bdd)

file(GLOB programs CONFIGURE_DEPENDS programs/*.cpp)
foreach(program IN LISTS programs)
  get_filename_component(name ${program} NAME_WE)
  if(name STREQUAL buddy AND NOT BUDDY_LIBRARY)
    continue()
  endif()
  add_executable(bench_${name} EXCLUDE_FROM_ALL ${program})
  set_target_properties(bench_${name} PROPERTIES OUTPUT_NAME ${name})
  target_link_libraries(bench_${name} PRIVATE formats_circuit stream
                        $<IF:$<STREQUAL:${name},buddy>,${BUDDY_LIBRARY},sbdd>)
  add_dependencies(bench bench_${name})
endforeach()

get_property(commands GLOBAL PROPERTY BDDSTREAM_COMMANDS)
if(commands)
  add_dependencies(bench commands)
endif()
