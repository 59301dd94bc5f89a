#!/bin/bash
# Kwon's one-shot state assignment. Each state gets one or more binary codes, so that every
# transition can be made from every code of its source by changing a single bit.
set -euo pipefail

usage() {
  cat >&2 <<'END'
usage: assign.sh [--no-filter] GRAPH

GRAPH has one transition a line: FROM TO. Prints an assignment with the fewest bits and then the
fewest codes, and the nodes of the largest stream on the way.
END
  exit 2
}

filter=true
if [[ ${1-} == --no-filter ]]; then
  filter=false
  shift
fi
[[ $# == 1 && -r $1 ]] || usage

here=$(dirname "$0")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
LC_ALL=C sed '1s/^\xef\xbb\xbf//; s/\r$//' <"$1" >"$work/graph"
peak=0

# solve BITS [MOST_CODES]: succeeds if there is an assignment, and leaves all of them in a stream.
solve() {
  awk -v bits="$1" -v most="${2-}" -f "$here/constraints.awk" "$work/graph" >"$work/formula" &&
    bddexpr -f "$work/formula" -o "$work/all.bdd" || exit 2
  local nodes
  nodes=$(bddstat "$work/all.bdd" | awk '$1 == "nodes" { print $2 }')
  peak=$((nodes > peak ? nodes : peak))
  [[ $(bddcount "$work/all.bdd") != 0 ]]
}

# The filter admits only assignments of at most so many codes, and that bound rises from one.
solve_with_filter() {
  local most
  for ((most = 1; most <= 1 << $1; most++)); do
    if solve "$1" "$most"; then return 0; fi
  done
  return 1
}

bits=1
if $filter; then
  until solve_with_filter $bits; do ((++bits)); done
else
  until solve $bits; do ((++bits)); done
fi

bddsat --min --names "$work/all.bdd" | tr ' ' '\n' | sed -n 's/@\([01]*\)=1$/ \1/p' >"$work/codes"
echo "bits $bits"
echo "codes $(wc -l <"$work/codes")"
echo "peak nodes $peak"
awk '{ codes[$1] = codes[$1] " " $2 } END { for (state in codes) print state ":" codes[state] }' \
  "$work/codes" | sort
