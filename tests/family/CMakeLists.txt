add_unit_tests(function)
