add_command(function formats_dimacs)
