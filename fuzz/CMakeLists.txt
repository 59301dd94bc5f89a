add_executable(fuzz main.cpp targets.cpp)
include_this_folder(fuzz PRIVATE)
target_link_libraries(fuzz PRIVATE
  function problem_test_patterns formats_circuit formats_convert formats_feature_model problem_make_build formats_formula
  formats_graph formats_open_psa compile_order formats_order_file problem_reach)
target_link_options(fuzz PRIVATE -fsanitize=fuzzer)

if(BDDSTREAM_TESTS)
  file(GLOB seed_folders CONFIGURE_DEPENDS seeds/*)
  foreach(folder IN LISTS seed_folders)
    get_filename_component(target ${folder} NAME)
    add_test(NAME fuzz.${target} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/run ${target} -seed=1 -runs=2000)
    set_tests_properties(fuzz.${target} PROPERTIES LABELS fuzz TIMEOUT 300
                         ENVIRONMENT BDDSTREAM_BUILD=${PROJECT_BINARY_DIR})
  endforeach()
endif()
