# The manual page of the format is made from the pages in grammar/. Those of the commands are made
# by the commands themselves: see tools/CMakeLists.txt.
find_program(LOWDOWN lowdown)
if(NOT LOWDOWN)
  message(STATUS "lowdown was not found, so there will be no manual page for the format")
  return()
endif()

set(pages ${PROJECT_SOURCE_DIR}/grammar/README.md ${PROJECT_SOURCE_DIR}/grammar/binary.md
          ${PROJECT_SOURCE_DIR}/grammar/numbers.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages})
set(text "# NAME\n\nbddstream - the format of BDD streams\n")
foreach(page IN LISTS pages)
  file(READ ${page} part)
  string(APPEND text "\n${part}")
endforeach()
string(REGEX REPLACE "\\[([^]]*)\\]\\([A-Za-z]*\\.md[#a-z-]*\\)" "\\1" text "${text}")

file(WRITE ${PROJECT_BINARY_DIR}/format.md "${text}")
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share/man/man5)
execute_process(COMMAND ${LOWDOWN} -s -Tman --out-no-smarty -M title=bddstream -M section=5
                        -M "source=bddstream ${PROJECT_VERSION}" -o share/man/man5/bddstream.5 format.md
                WORKING_DIRECTORY ${PROJECT_BINARY_DIR} COMMAND_ERROR_IS_FATAL ANY)
