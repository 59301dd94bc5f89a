add_internal_library(problem_graphs function)
# The sweep's objects are in libfunction's archive.
target_include_directories(problem_graphs PUBLIC
  $<TARGET_PROPERTY:bddstream_sweep,INTERFACE_INCLUDE_DIRECTORIES>)
