# shellcheck shell=bash
# For tests of what is shipped. They work outside the checkout, as a user who is not root.
# shellcheck source=tests/support/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/lib.sh"

export PATH=/usr/bin:/bin HOME=$SCRATCH
cp -r "$ROOT/tests/package/consumer" .

as_user() {
  if ((EUID == 0)); then
    chown -R nobody "$SCRATCH"
    setpriv --reuid=nobody --regid=nogroup --clear-groups "$@"
  else
    "$@"
  fi
}

# check_consumer COMPILER CMAKE-OPTION...
check_consumer() {
  expect_status 0 as_user cmake -S consumer -B consumer-build -DCMAKE_CXX_COMPILER="$1" "${@:2}"
  expect_status 0 as_user cmake --build consumer-build
  expect_output '5 5' as_user consumer-build/consumer
}
