#!/bin/sh
# Prints the N queens problem. Variable x(rN + c + 1) is a queen on row r and column c, from 0.
set -eu

usage() {
  cat >&2 <<'END'
usage: queens.sh formula N     small constraints, for bddexpr -f
       queens.sh cnf N         their pairwise clauses, for bddcnf
       queens.sh row N R       row R (1 to N) has a queen that attacks no other, for bddexpr -f
END
  exit 2
}

case "${1-}:$#" in
  formula:2 | cnf:2 | row:3) ;;
  *) usage ;;
esac
case "$2${3-}" in '' | *[!0-9]*) usage ;; esac
[ "${3-1}" -ge 1 ] || usage
[ "${3-1}" -le "$2" ] || usage

exec awk -v form="$1" -v n="$2" -v row="${3-1}" '
function cell(r, c) { return r * n + c + 1 }

function attacks(r, c, s, d) { return r == s || c == d || r - c == s - d || r + c == s + d }

# The cells from (r, c) to the edge of the board in steps of (down, across).
function line(r, c, down, across,    cells) {
  for (; r < n && c >= 0 && c < n; r += down) {
    cells = cells ", x" cell(r, c)
    c += across
  }
  return cells
}

function formula(    i) {
  for (i = 0; i < n; i++) print "exactly(1, x" cell(i, 0) "..x" cell(i, n - 1) ")"
  for (i = 0; i < n; i++) print "atmost(1" line(0, i, 1, 0) ")"
  for (i = 0; i < n - 1; i++) {
    print "atmost(1" line(0, i, 1, 1) ")"
    print "atmost(1" line(0, n - 1 - i, 1, -1) ")"
    if (i == 0) continue
    print "atmost(1" line(i, 0, 1, 1) ")"
    print "atmost(1" line(i, n - 1, 1, -1) ")"
  }
}

function cnf(    r, c, a, b) {
  print "p cnf", n * n, n + n * (n - 1) * (5 * n - 1) / 3
  for (r = 0; r < n; r++) {
    for (c = 0; c < n; c++) printf "%d ", cell(r, c)
    print 0
  }
  for (a = 0; a < n * n; a++)
    for (b = a + 1; b < n * n; b++)
      if (attacks(int(a / n), a % n, int(b / n), b % n)) print -(a + 1), -(b + 1), 0
}

function row_constraint(r,    c, s, d) {
  print "vars x1..x" n * n
  for (c = 0; c < n; c++) {
    printf "x%d", cell(r, c)
    for (s = 0; s < n; s++)
      for (d = 0; d < n; d++)
        if ((s != r || d != c) && attacks(r, c, s, d)) printf " & ~x%d", cell(s, d)
    print c < n - 1 ? " |" : ""
  }
}

BEGIN {
  n += 0
  if (form == "formula") formula()
  else if (form == "cnf") cnf()
  else row_constraint(row - 1)
}'
