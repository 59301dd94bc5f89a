add_command()
