add_unit_tests(function)
target_include_directories(test_sweep PRIVATE
  $<TARGET_PROPERTY:bddstream_sweep,INTERFACE_INCLUDE_DIRECTORIES>)
