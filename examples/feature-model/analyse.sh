#!/bin/bash
# The everyday questions about a product line, from a feature model, a DIMACS file or formulas.
set -euo pipefail

if (($# > 1)); then
  echo "usage: analyse.sh [MODEL.uvl | MODEL.xml | MODEL.dimacs | MODEL.txt]" >&2
  exit 2
fi
model=${1:-$(dirname "$0")/bicycle.txt}
stream=$(mktemp)
trap 'rm -f "$stream"' EXIT

case $model in
  *.txt) bddexpr -f "$model" -o "$stream" ;;
  *) bddcnf "$model" -o "$stream" ;;
esac

products=$(bddcount "$stream")
echo "products: $products"
[[ $products != 0 ]] || exit 1

# A marginal is printed as 0 or 1 only when it is exactly that.
bddcount --marginals "$stream" | awk -F '\t' '
  $2 == "1" { core = core " " $1 }
  $2 == "0" { dead = dead " " $1 }
  END { print "in every product:" core; print "in no product:" dead }'

echo "three products, drawn uniformly:"
bddsat --sample 3 --seed 1 --names "$stream" |
  sed -E 's/([^ "]+|("[^"]*")+)=0( |$)//g; s/=1//g; s/ $//; s/^/  /'
