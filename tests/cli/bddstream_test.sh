#!/bin/bash
# bddstream names every command, recognises each kind of file, and gives advice that works.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

expect_status 0 bddstream
for command in "$BUILD"/bin/*; do
  [[ $command == */bddstream ]] || grep -q "^   ${command##*/} " stdout || fail "no $command"
done

# recognised WHAT FILE: under a name that gives nothing away, and that a shell would misread.
recognised() {
  local name="-it's \$(touch ran) & more" advice
  cp "$2" "./$name"
  expect_status 0 bddstream -- "$name"
  [[ $(head -1 stdout) == *" is $1"* ]] || fail "$2: $(head -1 stdout)"
  mapfile -t advice < <(grep '^  bdd' stdout | grep -Ev 'OTHER|NETLIST|--from A|--check')
  for command in "${advice[@]}"; do expect_status 0 bash -o pipefail -c "$command"; done
  [[ ! -e ran ]] || fail "the file's name was run"
  rm -rf outputs
}

examples=$ROOT/examples
seeds=$ROOT/fuzz/seeds
bddexpr 'a & b | c' -o text.bdd
bddexpr -b 'a & b | c' -o binary.bdd
bddexpr --number '2*a + b' -o number.bdd
bddexpr --slice 1/2 'a & b | c' -o slice.bdd
bddconv --to dddmp text.bdd -o dump
printf 'p cnf 3 1\n1 -2 0\n' >clauses
printf '1 0\n2 0\n1 2\n' >edges
recognised 'a BDD stream of 3 variables.' text.bdd
recognised 'a BDD stream of 3 variables, in the binary form' binary.bdd
recognised 'a number stream of 2 variables' number.bdd
recognised 'slice 1 of 2' slice.bdd
recognised 'a DDDMP file with 1 function of 3 variables' dump
recognised 'a DIMACS file with 3 variables and 1 clause' clauses
recognised 'an OPB file' "$seeds/opb/products.opb"
recognised 'a formula with 20 variables' "$examples/feature-model/bicycle.txt"
recognised 'a feature model with 20 features' "$examples/feature-model/bicycle.uvl"
recognised 'a feature model with 7 features' "$seeds/feature-ide/car.xml"
recognised 'a feature model with 7 features' "$seeds/sxfm/car.xml"
for file in adder.v adder.bench broken_adder.blif partial_adder.pla; do
  recognised 'a combinational circuit with 3 inputs and 2 outputs' "$examples/circuits/$file"
done
recognised 'a circuit with' "$examples/circuits/arbiter.v"
for file in "$seeds"/{liberty,genlib}/*; do recognised 'a library of' "$file"; done
recognised 'an Open-PSA model with 1 top event' "$examples/fault-tree/cooling.xml"
recognised 'a graph with 3 vertices and 3 edges' edges
recognised 'a graph with' "$examples/network/backbone.csv"

printf 'p cnf 3 1\n1 -7 0\n' >broken.cnf
expect_error 'broken.cnf:2: ' bddstream broken.cnf
expect_error 'none of the files' bddstream "$BUILD/bin/bddnot"
expect_error 'the file is empty' bddstream /dev/null
