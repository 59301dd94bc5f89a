add_problem_library(problem_circuit $<TARGET_NAME_IF_EXISTS:sbdd> stream)
