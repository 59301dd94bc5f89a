add_command(formats_circuit formats_convert formats_feature_model formats_formula formats_graph
            formats_open_psa)
