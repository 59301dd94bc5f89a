add_command(problem_check)
