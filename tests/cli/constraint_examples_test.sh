#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

examples=$ROOT/examples

expect_output 92 "$examples/queens/pipeline.sh" 8
expect_equal 92 "$("$examples/queens/queens.sh" formula 8 | bddexpr -f - | bddcount)"
expect_equal 40 "$("$examples/queens/queens.sh" cnf 7 | bddcnf | bddcount)"

expect_status 0 "$examples/feature-model/analyse.sh"
expect_equal $'products: 236\nin every product: bicycle\nin no product: racing_kit' "$(head -3 stdout)"
expect_equal 3 "$(grep -c '^  bicycle ' stdout)"
bddexpr -f "$examples/feature-model/bicycle.txt" -o bicycle.bdd
expect_status 0 "$examples/feature-model/configure.sh" bicycle.bdd child_seat=1 belt=1
expect_equal $'now forced: rack\nnow ruled out: carbon derailleur chain' "$(sed -n 2,3p stdout)"
expect_status 1 "$examples/feature-model/configure.sh" bicycle.bdd racing_kit=1
printf 'features\n Cafe\n  or\n   "Flat white"\n   Juice\n' | bddcnf -o cafe.bdd
expect_status 0 "$examples/feature-model/configure.sh" cafe.bdd Juice=1
expect_equal '  Cafe Juice' "$(tail -1 stdout)"

# Checks the printed codes against the definition, without any of the commands.
check_assignment() {
  python3 - "$1" stdout <<'END'
import sys
lines = open(sys.argv[2]).read().splitlines()[3:]
codes = {line.split(":")[0]: [int(code, 2) for code in line.split()[1:]] for line in lines}
every = [code for own in codes.values() for code in own]
assert len(every) == len(set(every))
for source, target in map(str.split, open(sys.argv[1])):
    assert all(any(bin(a ^ b).count("1") == 1 for b in codes[target]) for a in codes[source])
END
}

# expect_assignment BITS CODES [OPTION] GRAPH
expect_assignment() {
  expect_status 0 "$examples/state-assignment/assign.sh" "${@:3}"
  expect_equal "bits $1 codes $2" "$(head -2 stdout | xargs)"
  check_assignment "${*: -1}"
}

# Kwon's Table 1.
for cycle in '3 3 6' '4 2 4' '5 4 10'; do
  read -r states bits codes <<<"$cycle"
  if sanitized && ((states == 5)); then continue; fi
  expect_assignment "$bits" "$codes" "$examples/state-assignment/cycle$states.txt"
  expect_assignment "$bits" "$codes" --no-filter "$examples/state-assignment/cycle$states.txt"
done

printf 'idle busy\nbusy idle\nbusy done\n' >path.txt
expect_assignment 2 3 path.txt
echo 'a b c' >bad.txt
expect_error 'line 1: expected FROM TO' "$examples/state-assignment/assign.sh" bad.txt
