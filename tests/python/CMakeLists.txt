if(TARGET python_package)
  add_test(NAME python.package COMMAND Python3::Interpreter -B -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(python.package PROPERTIES LABELS python TIMEOUT 300
    ENVIRONMENT "PYTHONPATH=${PROJECT_BINARY_DIR}/python;BDDSTREAM_BUILD=${PROJECT_BINARY_DIR}")
else()
  add_test(NAME python.package COMMAND sh -c "echo 'skipped: the package is not built'; exit 77")
  set_tests_properties(python.package PROPERTIES LABELS python SKIP_RETURN_CODE 77)
endif()
