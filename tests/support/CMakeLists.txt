file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(test_support STATIC ${sources})
include_this_folder(test_support PUBLIC)
target_link_libraries(test_support PUBLIC doctest::doctest stream)
target_compile_definitions(test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS
                           BDDSTREAM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
if(BDDSTREAM_SANITIZE)
  target_compile_definitions(test_support PUBLIC BDDSTREAM_SANITIZED)
endif()
