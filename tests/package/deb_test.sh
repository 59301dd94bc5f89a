#!/usr/bin/env bash
# The .deb, and so cmake --install, holds all that a user needs, and works wherever it is put.
# shellcheck source=tests/package/lib.sh
source "$(dirname "$0")/lib.sh"

expect_status 0 cpack --config "$BUILD/CPackConfig.cmake" -B deb
[[ $(dpkg-deb --field deb/bddstream_*.deb Depends) == *make*libc6* ]] || fail "dependencies are missing"
dpkg-deb --extract deb/bddstream_*.deb 'a folder'
prefix="$PWD/a folder/usr"
PATH="$prefix/bin:$PATH"
expect_equal "$(ls "$BUILD/bin")" "$(ls "$prefix/bin")"

examples=$prefix/share/bddstream/examples
expect_status 0 as_user bddbuild "$examples/circuits/poker.v" -o poker --nodes 2000 --memory 64M
expect_output 3744 as_user bddcount "poker/$(awk '$2 == "full_house" { print $3 }' poker/outputs.tsv)"
[[ -s $examples/Makefile.templates && -s $prefix/share/doc/bddstream/copyright ]]

# expect_manual SECTION NAME TEXT
expect_manual() {
  expect_status 0 man --warnings --manpath="$prefix/share/man" "$1" "$2"
  expect_equal '' "$(<stderr)"
  grep -qF -- "$3" stdout || fail "the manual page of $2 lacks '$3'"
}

# completions COMMAND PREVIOUS-WORD WORD
completions() {
  # shellcheck disable=SC1090
  source "$prefix/share/bash-completion/completions/$1"
  "$(complete -p "$1" | awk '{ print $(NF - 1) }')" "$1" "$3" "$2"
  echo "${COMPREPLY[*]}"
}

for command in "$prefix"/bin/*; do
  expect_manual 1 "${command##*/}" --memory
  expect_output --memory completions "${command##*/}" '' --mem
done
expect_manual 5 bddstream MaxID
expect_output 'xor xnor' completions bddstrm bddstrm x
expect_output shift completions bddbuild --edges s
expect_output poker completions bddbuild -o po

check_consumer g++ -DCMAKE_PREFIX_PATH="$prefix"

# pkg-config escapes the space in the folder's name, and read takes that into account.
pc_file=$(find "$prefix" -name bddstream.pc)
# shellcheck disable=SC2162
read -a flags < <(PKG_CONFIG_PATH=${pc_file%/*} pkg-config --cflags --libs 'bddstream >= 3')
expect_status 0 as_user g++ -std=c++20 consumer/states.cpp -o states "${flags[@]}"
expect_output 2 as_user ./states
