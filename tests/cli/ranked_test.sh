#!/bin/bash
# The K best solutions, costs on any listing, cost bounds and the objectives of OPB files.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

rounds=40
sanitized && rounds=12
python3 "$ROOT/tests/support/random_costs.py" 0 "$rounds"
for seed in 1 2 3; do
  BDDSTREAM_TEST_THRESHOLDS=$seed python3 "$ROOT/tests/support/random_costs.py" "${seed}00" "${seed}06"
done

printf '* #variable= 3 #constraint= 1\nmax: +5 x3 +2 ~x1 +1 x2 ;\n+1 x1 +1 x2 +1 x3 = 2 ;\n' >two.opb
bddcnf --order reverse two.opb -o two.bdd
expect_output $'-1 2 3 0\t8\n1 -2 3 0\t5\n1 2 -3 0\t1' bddsat --best 9 --costs two.opb --show-cost --dimacs two.bdd
expect_output '1 2 -3 0' bddsat --min --costs two.opb --dimacs two.bdd
expect_output 2 bddcount <(bddsubst --costs two.opb --at-least 5 two.bdd)
expect_output 1 bddcount <(bddsubst --costs two.opb --at-least 5 --set 1=1 --drop two.bdd)
expect_equal 8 "$(bddsat --sample 9 --given 1=0 --costs two.opb --show-cost two.bdd | cut -f2 | uniq)"
expect_error 'has no objective' bddsat --best 1 --costs <(sed 2d two.opb) two.bdd
expect_error ':2: the objective multiplies' bddsat --best 1 --costs <(sed 's/5 x3/5 x3 x1/' two.opb) two.bdd
expect_error "'y' is in the objective" bddsat --best 1 --costs <(echo 'min: +1 y ;') two.bdd
expect_error '--at-most: ' bddsubst --at-most cheap two.bdd
expect_error '--costs needs' bddsubst --costs two.opb --set 1=1 two.bdd

# Of a partial stream, only what is known is listed, and the bounds of a count hold.
printf '# vars 3\n9 ((0(0~0):1):2(1?' >partial.bdd
expect_status 3 bddsat --best 9 partial.bdd
expect_equal '011 101' "$(sort stdout | xargs)"
expect_status 3 bddsubst --at-most 2 partial.bdd -o cheap.bdd
expect_status 3 bddcount cheap.bdd
expect_equal '2 4' "$(<stdout)"
