find_package(doctest REQUIRED)
add_compile_options($<IF:$<CONFIG:Sanitize>,-O0,-O1>)  # Tests compile far longer than they run.

# A folder of doctest files becomes the program test_FOLDER, linked with the given libraries.
function(add_unit_tests)
  get_filename_component(folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
  file(GLOB sources CONFIGURE_DEPENDS *.cpp)
  add_executable(test_${folder} ${sources})
  include_this_folder(test_${folder} PRIVATE)
  target_link_libraries(test_${folder} PRIVATE test_support ${ARGN})
  add_test(NAME unit.${folder} COMMAND test_${folder})
  set_tests_properties(unit.${folder} PROPERTIES LABELS unit TIMEOUT 900)
endfunction()

# Every FOLDER/NAME_test.sh becomes the test FOLDER.NAME, labelled FOLDER.
function(add_script_tests folder)
  file(GLOB scripts CONFIGURE_DEPENDS ${folder}/*_test.sh)
  foreach(script IN LISTS scripts)
    get_filename_component(name ${script} NAME)
    string(REPLACE _test.sh "" name ${folder}.${name})
    add_test(NAME ${name} COMMAND bash ${script})
    set_tests_properties(${name} PROPERTIES LABELS ${folder} TIMEOUT 900 SKIP_RETURN_CODE 77
      ENVIRONMENT "BDDSTREAM_BUILD=${PROJECT_BINARY_DIR};BDDSTREAM_SANITIZE=${BDDSTREAM_SANITIZE}")
  endforeach()
endfunction()

add_every_subdirectory()
add_script_tests(cli)
add_script_tests(data)
add_script_tests(cluster)
add_script_tests(package)
