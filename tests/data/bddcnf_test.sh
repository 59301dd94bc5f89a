#!/bin/bash
# The published counts of the public CNF files.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
need_data

solve() { within_memory 1024 bddcnf -m 1G -b "${@:2}" "$DATA/cnf/$1" -o solutions.bdd; }
count() { solve "$@" && bddcount solutions.bdd; }
weigh() { solve "$@" && bddcount --weights "$DATA/cnf/$1" solutions.bdd; }
log10() { awk '{ printf "%.6g", log($1) / log(10) }'; }

checked=0
while read -r file published; do
  if sanitized && [[ $file == busybox* ]]; then continue; fi
  expect_equal "$published" "$(count "$file")"
  ((++checked))
done < <(sed -nE 's/^\| .cnf\/([^ ]*\.dimacs).[^|]*\| ([0-9]+) .*/\1 \2/p' "$DATA/SOURCES.md")
((checked >= 9)) || fail "only $checked published counts were found"

expect_equal 4 "$(count dpmc_test.cnf --no-project)"
expect_equal 1.64 "$(weigh dpmc_test.cnf --no-project)"
expect_equal 2 "$(count dpmc_test.cnf)"
expect_equal 0.82 "$(weigh dpmc_test.cnf)"
for method in auto search; do
  expect_equal 34 "$(count mc2024_track3_131.cnf --method $method)"
  expect_equal -1.39666 "$(weigh mc2024_track4_047.cnf --method $method | log10)"
done

# mc2024_track1_029 has ten million nodes, and is checked by the benchmark "cnf-files".
sanitized || expect_equal 13.5112 "$(weigh mc2024_track2-random_029.cnf | log10)"

for file in uf20-01 uf50-01 flat30-1 aim-50-1_6-yes1-1 par8-1-c; do
  [[ $(count $file.cnf) != 0 ]] || fail "$file is satisfiable"
done
expect_equal 0 "$(count uuf50-01.cnf)"
expect_equal 0 "$(count hole6.cnf)"

# Of the industrial files, those that take under a second. The benchmark "models" has them all.
sanitized || for file in am31 automotive01 BusyBox Financial bf0432 jnh1 par16; do
  read -r name published _ < <(grep "^$file" "$DATA/models/expected.tsv")
  expect_equal "$published" "$(count "../models/$name")"
done
