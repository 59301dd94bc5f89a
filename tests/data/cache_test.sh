#!/usr/bin/env bash
# The one unit test that needs public data.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
[[ -f $ROOT/../shared/data/iscas85/c499.bench ]] || skip "no public data beside the checkout"

expect_status 0 "$BUILD/tests/sbdd/test_sbdd" --no-skip --test-case='*c499*'
grep -q 'test cases: *1 | *1 passed' stdout
