add_library(tools_common INTERFACE)
target_include_directories(tools_common INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(tools_common INTERFACE stream)
