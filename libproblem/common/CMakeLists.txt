add_problem_library(sbdd stream)
