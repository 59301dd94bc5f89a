# Decides whether the Python package is built, which sets `with_python`. AUTO builds it beside the
# commands of a release build, if Python's and pybind11's headers are there.
set(with_python OFF)
if(NOT BDDSTREAM_PYTHON STREQUAL "AUTO")
  set(python_needed REQUIRED)
  set(with_python ${BDDSTREAM_PYTHON})
elseif(PROJECT_IS_TOP_LEVEL AND BDDSTREAM_TOOLS AND CMAKE_BUILD_TYPE MATCHES "Release|Checked"
       AND NOT BDDSTREAM_SANITIZE)
  set(with_python ON)
endif()

if(with_python)
  if(NOT Python3_EXECUTABLE AND EXISTS /usr/bin/python3)  # Not whichever comes first on PATH.
    set(Python3_EXECUTABLE /usr/bin/python3)
  endif()
  find_package(Python3 3.10 ${python_needed} COMPONENTS Interpreter Development.Module)
  find_path(PYBIND11_INCLUDE_DIR pybind11/pybind11.h ${python_needed})
  if(NOT Python3_FOUND OR NOT PYBIND11_INCLUDE_DIR)
    set(with_python OFF)
  endif()
endif()

# The module and the commands share the libraries' objects, which thus must suit a shared object.
# Nothing replaces their functions there, so they are optimised as they would be for a program.
if(with_python)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  add_compile_options(-fno-semantic-interposition -fvisibility-inlines-hidden)
endif()
