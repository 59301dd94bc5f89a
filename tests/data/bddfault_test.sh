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
