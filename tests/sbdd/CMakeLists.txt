add_unit_tests(sbdd formats_circuit)
