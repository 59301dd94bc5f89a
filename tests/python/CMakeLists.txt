if(TARGET python_package)
  add_test(NAME python.package COMMAND Python3::Interpreter -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR})
  add_test(NAME python.manual COMMAND Python3::Interpreter -B -m doctest ${PROJECT_SOURCE_DIR}/docs/python.md
                                         ${PROJECT_SOURCE_DIR}/docs/numbers.md)
  set_tests_properties(python.package python.manual PROPERTIES LABELS python TIMEOUT 300
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;BDDSTREAM_BUILD=${PROJECT_BINARY_DIR}")
else()
  add_test(NAME python.package COMMAND sh -c "echo 'skipped: the package is not built'; exit 77")
  set_tests_properties(python.package PROPERTIES LABELS python SKIP_RETURN_CODE 77)
endif()
