add_internal_library(compile_sat network)
target_link_libraries(compile_sat PRIVATE ${CADICAL_LIBRARY})
