#!/usr/bin/env bash
# With their thresholds shrunk, the commands take the paths of large inputs on small random ones,
# whose results brute force can check. BDDSTREAM_TEST_SEEDS asks for a longer run.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

seeds=8
if sanitized; then seeds=3; fi
python3 -B "$ROOT/tests/support/random_commands.py" 1 "${BDDSTREAM_TEST_SEEDS:-$seeds}"
