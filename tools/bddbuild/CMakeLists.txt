add_command(problem_build)
