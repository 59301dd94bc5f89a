#!/usr/bin/env bash
# Without --memory a command keeps to what the system allows, and files in memory count as memory.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
sanitized && skip "sanitizers need all the address space"

{ echo p cnf 38 19 && seq 19 | awk '{ print $1, $1 + 19, 0 }'; } >pairs.cnf
build=(bddcnf pairs.cnf --order input --method sweep -b -o pairs.bdd)

(
  ulimit -v 100000
  "${build[@]}"
  expect_output $((3 ** 19)) bddcount pairs.bdd
  expect_equal $'x1\t0.666666666667' "$(bddcount --marginals pairs.bdd | sed -n 1p)"
)

# Printing obeys --timeout.
expect_status 3 bddcount --marginals --timeout 0.05 <(bddexpr 'x1 | x4000000')
(($(wc -l <stdout) < 4000000)) || fail "all the marginals were printed"

[[ $(stat -f -c %T /dev/shm) == tmpfs && $(stat -f -c %T /var/tmp) != tmpfs ]] ||
  skip "there is no tmpfs beside a disk"
TMPDIR=/dev/shm expect_status 0 "${build[@]}" --memory 8M
expect_status 3 "${build[@]}" --memory 8M --tmpdir /dev/shm
grep -q 'held in memory' stderr
