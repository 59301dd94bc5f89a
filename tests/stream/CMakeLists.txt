add_unit_tests()
