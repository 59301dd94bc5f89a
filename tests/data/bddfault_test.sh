#!/bin/bash
# Simulation confirms every pattern, and ABC every redundant fault. The numbers of faults, classes
# and redundant classes are the well-known ones of the ISCAS'85 circuits.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
need_data
command -v berkeley-abc >/dev/null || skip "no berkeley-abc"

confirm() {
  expect_output "$2" "$ROOT"/tests/support/confirm_circuits.py faults "$DATA/iscas85/$1.bench"
}

confirm c17 '34 faults, 22 classes, 0 redundant'
confirm c432 '864 faults, 524 classes, 4 redundant'
if ! sanitized; then
  confirm c499 '998 faults, 758 classes, 8 redundant'
  confirm c880 '1760 faults, 942 classes, 0 redundant'
fi

while read -r name classes redundant; do
  expect_status 0 bddfault --no-probability "$DATA/iscas85/$name.bench"
  grep -q "^# $classes classes: .* $redundant redundant, 0 undecided" stdout || fail "$(tail -1 stdout)"
  if sanitized; then break; fi
done <<'END'
c1908 1879 9
c1355 1574 8
c2670 2747 117
c3540 3428 137
c5315 5350 59
c6288 7744 34
c7552 7550 131
END

sanitized && exit
expect_status 0 "$ROOT"/tests/support/confirm_circuits.py patterns "$DATA/iscas85/c880.bench"
(($(<stdout) <= 45)) || fail "c880 needs $(<stdout) patterns"

expect_status 0 bddfault --no-probability -j 1 "$DATA/iscas85/c2670.bench"
expect_output "$(<stdout)" bddfault --no-probability -j 3 "$DATA/iscas85/c2670.bench"
