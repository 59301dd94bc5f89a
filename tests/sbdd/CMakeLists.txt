add_unit_tests(sbdd problem_circuit)
