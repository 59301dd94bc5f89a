add_unit_tests(sbdd)
