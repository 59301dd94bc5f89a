#!/usr/bin/env bash
# Each C++ block of the manual is a program that builds against the installed libraries. The
# comment on a line that uses std::cout is what that line prints.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

mkdir programs
find "$ROOT/README.md" "$ROOT/docs" -name '*.md' -exec awk '
  /^```/ {
    page = FILENAME
    gsub(/.*\/|\.md$/, "", page)
    file = $0 == "```cpp" ? "programs/" page "_" FNR ".cpp" : ""
    next
  }
  file { print > file }' {} +

cat >programs/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.22)
project(manual LANGUAGES CXX)
find_package(bddstream REQUIRED)
file(GLOB sources *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE bddstream::function)
endforeach()
END
expect_status 0 cmake --install "$BUILD" --prefix "$PWD/prefix"
expect_status 0 cmake -S programs -B built -DCMAKE_PREFIX_PATH="$PWD/prefix"
expect_status 0 cmake --build built --parallel 2

# The example of libstream reads these two files, and writes their AND.
bddprime 1 -o a.bdd
bddprime 2 -o b.bdd
for source in programs/*.cpp; do
  expect_output "$(sed -n 's|.*std::cout.*// ||p' "$source")" "built/$(basename "$source" .cpp)"
done
expect_output 11 bddsat both.bdd
