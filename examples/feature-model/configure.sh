#!/bin/bash
# A configurator's questions about a compiled model: what do these choices leave open?
set -euo pipefail

if (($# < 1)); then
  echo "usage: configure.sh MODEL.bdd [FEATURE=1 | FEATURE=0]..." >&2
  exit 2
fi
model=$1
choices=${*:2}

products=$(bddcount --given "$choices" "$model")
echo "products: $products"
[[ $products != 0 ]] || exit 1

# A marginal is printed as 0 or 1 only when it is exactly that. What the model decides by itself,
# and the choices themselves, are no news.
paste <(bddcount --marginals "$model") <(bddcount --marginals --given "$choices" "$model") |
  CHOICES=" ${choices//,/ }" awk -F '\t' '
    $2 == $4 || index(ENVIRON["CHOICES"], " " $1 "=") { next }
    $4 == "1" { forced = forced " " $1 }
    $4 == "0" { dead = dead " " $1 }
    END { print "now forced:" forced; print "now ruled out:" dead }'

echo "the leanest product:"
bddsat --min --given "$choices" --names "$model" |
  sed -E 's/([^ "]+|("[^"]*")+)=0( |$)//g; s/=1//g; s/ $//; s/^/  /'
