add_command(nlohmann_json::nlohmann_json)
