add_command(function problem_solve)
