#!/usr/bin/env bash
# What the commands do on a terminal.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
# shellcheck source=tests/support/commands.sh
source "$ROOT/tests/support/commands.sh"

# on_terminal COMMAND-LINE: leaves all that the terminal was sent in ./screen.
on_terminal() { TERM=xterm SHELL=bash script --quiet --command "$1" /dev/null </dev/null >screen; }

check_command() {
  local output=
  if [[ $makes == folder ]]; then output='-o folder'; fi
  if [[ $input != none ]]; then
    on_terminal "$name ${arguments//@/-} $output --timeout 0.1"
    grep -q "^$name: waiting for input from the terminal" screen || fail "$name said $(<screen)"
  fi
  if [[ $makes == stream ]]; then
    on_terminal "$name ${arguments//@/$input} -b <${input/none//dev/null}"
    grep -q "^$name: .*binary" screen || fail "$name wrote binary to a terminal"
  fi
}

make_table_inputs
for_each_command check_command

# Long work shows a status line, which is erased before the next message. Short work shows none.
endless="bddexpr 'xor(x1..x60)' -t 0 -o /dev/null"
on_terminal "$endless --timeout 3 -q & $endless --timeout 3; wait"
erase=$'\r\e\\[K'
grep -Eq "${erase}bddexpr: writing: [^ ]*% covered, [0-9]+ nodes.*${erase}bddexpr: " screen ||
  fail "no progress in '$(<screen)'"
on_terminal "bddnot f.bdd -o /dev/null"
expect_equal '' "$(<screen)"
