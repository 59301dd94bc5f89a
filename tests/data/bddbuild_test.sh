#!/usr/bin/env bash
# bddbuild on public circuits, against published figures.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
need_data

# expect_counts CIRCUIT OPTION...
expect_counts() {
  expect_status 0 bddbuild "$DATA/$1" "${@:2}" -o built --summary
  expect_equal "$(awk -F'\t' -v file="$1" '$1 == file { print $3 }' "$DATA/expected.tsv")" \
    "$(awk 'NR > 1 && !/care\)/ && $NF ~ /^[0-9]+$/ && $(NF - 2) ~ /^out/ { print $NF }' stdout | xargs)"
}

nodes() { bddbuild "$@" -o built --report | awk '$1 == "nodes" { print $2 }'; }

expect_counts iscas85/c17.bench --nodes 0 --order input
expect_counts iscas85/c432.bench --nodes 0 --order input
expect_counts mcnc/alu4.pla --slices 3
sanitized && exit
expect_counts iscas85/c499.bench --nodes 0 --order input
expect_counts iscas85/c1908.bench --nodes 0 --order input

grep -v -e '^#' -e c6288 "$DATA/expected.tsv" | cut -f1 | while read -r circuit; do
  expect_counts "$circuit"
done

# All nets at once, with --edges none, negate, invert and shift. The last of each four is in Table 4
# of Minato, Ishiura and Yajima's paper.
while read -r circuit order wanted; do
  expect_equal "$wanted" "$(for edges in none negate invert shift; do
    nodes "$DATA/iscas85/$circuit.bench" --all-nets --order "$order" --edges $edges --binary
  done | xargs)"
done <<'EOF'
c432 input 7919 6325 6318 6205
c432 reverse 14208 11512 11450 11348
c499 input 64795 59807 32699 32577
c499 reverse 133099 128637 68943 68816
c1355 input 189074 184081 103589 103301
c1355 reverse 461393 456531 247237 246937
c1908 input 122986 90357 65993 65895
c1908 reverse 81237 71680 48168 47990
EOF

# The default order against the sizes that ABC's collapse reaches: in geometric mean, and each.
for pair in c432:1245 c499:29593 c880:5225 c1355:29593 c1908:6353 c2670:3979 c3540:23874 \
  c5315:2622 c7552:62718; do
  echo "$(nodes "$DATA/iscas85/${pair%:*}.bench") ${pair#*:}"
done | awk '{ sum += log($1 / $2); far += $1 > 1.2 * $2 } END { exit NR != 9 || sum > 0 || far }' ||
  fail "the default orders are larger than ABC's"

# The order that gets furthest without sifting takes b14 to millions of nodes with it.
expect_status 0 bddbuild "$DATA/pairs/b14.bench" --nodes 1000000 --no-make --report -o b14
grep -qx 'method memory' stdout || fail "b14 did not fit a million nodes"
