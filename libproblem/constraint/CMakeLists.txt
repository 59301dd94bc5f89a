add_problem_library(problem_formula sbdd stream)

# Slices made on different machines must agree on their bounds, so estimates must round alike.
target_compile_options(problem_constraint PRIVATE -ffp-contract=off)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_options(problem_constraint PRIVATE -mpopcnt)
endif()
