add_command(problem_solve)
