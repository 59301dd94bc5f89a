add_problem_library(stream)
