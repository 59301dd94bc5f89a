add_command(function)
