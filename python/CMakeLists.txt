# The package is put together in PROJECT_BINARY_DIR/python, which can go on PYTHONPATH.
set(package ${PROJECT_BINARY_DIR}/python/bddstream)

file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
Python3_add_library(python_native MODULE WITH_SOABI ${sources})
set_target_properties(python_native PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package}
                      CXX_VISIBILITY_PRESET hidden UNITY_BUILD OFF)
set_source_files_properties(native/module.cpp native/numbers.cpp native/families.cpp
                            PROPERTIES COMPILE_OPTIONS -Os)  # Compiles far quicker.
target_compile_definitions(python_native PRIVATE BDDSTREAM_VERSION="${PROJECT_VERSION}")
target_include_directories(python_native SYSTEM PRIVATE ${PYBIND11_INCLUDE_DIR})

# The static forms of these, which the commands prefer, cannot go into a shared object. Their shared
# forms come first, and so leave the linker nothing to take from them.
target_link_libraries(python_native PRIVATE
  -Wl,--no-as-needed -lgmpxx -lgmp -lz -lzstd -lexpat -lboost_iostreams -Wl,--as-needed -Wl,--exclude-libs,ALL
  formats_circuit formats_convert formats_feature_model problem_fault_tree problem_graphs problem_solve)

add_custom_target(python_package ALL DEPENDS python_native
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${CMAKE_CURRENT_SOURCE_DIR}/bddstream ${package})
add_dependencies(commands python_package)
