add_problem_library(problem_common function)
target_link_libraries(problem_network PRIVATE ${CADICAL_LIBRARY})
