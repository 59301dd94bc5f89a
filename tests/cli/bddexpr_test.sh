#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

queens=$ROOT/examples/queens/queens.sh
count() { bddexpr "$@" | bddcount; }
figure() { bddstat | awk -v key="$1" '$1 == key { print $2 }'; }

expect_equal 3 "$(count 'a & (b | ~c)')"
expect_equal 420 "$(count 'between(3, 6, x1..x9)')"
expect_equal 1024 "$(count 'vars x1..x10')"
expect_equal 0 "$(count 'a; ~a')"
expect_equal 'b=1 a=0' "$(bddexpr 'b & ~a' | bddsat --names)"
expect_equal 500501 "$(count 'atmost(2, x1..x1000)')"
expect_equal 500501 "$(count --method search 'atleast(998, x1..x1000)')"
expect_equal 5 "$(count 'g := a & b; g | c')"
expect_equal 3 "$(count 'exists(y: (a | y) & (b | ~y))')"
expect_equal 7 "$(count '3*a + 5*b - 2*~c <= 7')"

# A knapsack, against the count that dynamic programming gives.
python3 - >knapsack.txt 3>packings <<'END'
import os
weights = [i * i * 37 % 1000 + 1 for i in range(50)]
ways = [1] + [0] * 10000
for w in weights:
    ways = [n + (ways[s - w] if s >= w else 0) for s, n in enumerate(ways)]
print(" + ".join(f"{w}*item{i}" for i, w in enumerate(weights)), "<= 10000")
os.write(3, b"%d" % sum(ways))
END
expect_equal "$(<packings)" "$(count -f knapsack.txt)"

# Definitions that stand for trees of 2^60 leaves.
for ((i = 1; i <= 60; i++)); do
  echo "g$i := (a$i | g$((i - 1))) & (~a$i | g$((i - 1))); p$i := p$((i - 1)) ^ (p$((i - 1)) ^ a$i)"
done >doubling.txt
expect_equal $((1 << 60)) "$({ cat doubling.txt && echo 'g60; p60'; } | count)"
for ((i = 0; i < 60; i++)); do echo 'or(x1..x1000000)'; done >many.txt
expect_error 'many.txt:51:4: more than 50000000 operands' bddexpr -m 16M -f many.txt

printf '\xef\xbb\xbf# caf\xc3\xa9\r\n\r\nAtMost(1,\ta,\r\n b)\r\na | b' >'as saved.txt'
cmp <(bddexpr -f 'as saved.txt') <(bddexpr 'a ^ b') || fail "the file differs from its clean form"

expect_error '^bddexpr: formula:1:5: expected a variable' bddexpr 'a & & b'
printf 'a\nb | (c\n' >open.txt
expect_error 'open.txt:2:5: .* never closed' bddexpr -f open.txt -o never.bdd
[[ ! -e never.bdd ]] || fail "an error left a file"
expect_error 'one formula' bddexpr a b
expect_error 'expected a formula' bddexpr </dev/null
expect_error 'slice takes I/N' bddexpr --slice 3/2 a
expect_error 'method takes' bddexpr --method guess a

# Unused levels do not multiply the output: this is the paper's 9sym, 100 levels down.
expect_equal 43 "$(bddexpr -t 10 'between(3, 6, x101..x109)' | figure nodes)"
bddexpr 'x1 & x50' -o two.bdd
bddexpr -t 10 'between(3, 6, x101..x109)' | bddstrm xor - two.bdd |
  bddcmp - <(bddexpr 'between(3, 6, x101..x109) ^ x1 & x50')

# Figures from the paper's Table 1.
"$queens" formula 8 >queens8.txt
for pair in 5000:2450 500:2760 10:3774 0:4087; do
  expect_equal "${pair#*:}" "$(bddexpr -f queens8.txt -t "${pair%:*}" | figure nodes)"
done
cmp <(bddexpr -f queens8.txt) <(bddexpr -f queens8.txt --method memory) || fail "methods differ"
cmp <(bddexpr -f queens8.txt) <(bddexpr -f queens8.txt --method sweep) || fail "the sweep differs"

"$queens" formula 11 >queens11.txt
bddexpr -f queens11.txt -t 20000 -o whole.bdd
expect_output 2680 bddcount whole.bdd
bddexpr -f queens11.txt -t 20000 -j 3 | cmp - whole.bdd
for i in 1 2 3 4; do
  bddexpr -f queens11.txt --slice $i/4 -o part$i.bdd
  share=$(bddcount -q part$i.bdd)
  ((share > 2680 / 8 && share < 2680 / 2)) || fail "slice $i of 4 has $share of 2680 solutions"
done
bddjoin -t 20000 part?.bdd | cmp - whole.bdd
expect_error . bddjoin part[123].bdd <(bddexpr -f queens11.txt --slice 4/5)

# Stopping early leaves true solutions, here of a problem that would take years. With threads too,
# they do not wait for a fixed share of that work.
if sanitized; then size=20; else size=24; fi
"$queens" formula $size >endless.txt
for jobs in 1 2; do
  expect_status 3 timeout 120 bddexpr -f endless.txt --limit 20k -j $jobs -o start$jobs.bdd
done
cmp start1.bdd start2.bdd
first=$(bddsat -n 1 --dimacs start1.bdd | sed -E 's/ 0$//; s/-/~/g; s/([0-9]+)/x\1;/g')
expect_equal 1 "$({ cat endless.txt && echo "$first"; } | count -f -)"

# One constraint whose 2^41 nodes no memory holds still streams.
pairs=$(for ((i = 1; i <= 40; i++)); do printf '(x%d <-> x%d) | ' $i $((i + 40)); done)
expect_status 3 within_memory 16 bddexpr -m 16M --limit 50k "$pairs false" -o wide.bdd
(($(figure nodes <wide.bdd || true) > 1000)) || fail "the wide constraint wrote too little"

if ! sanitized; then
  "$queens" formula 12 >queens12.txt
  for jobs in 1 2 1000; do
    within_memory 16 bddexpr -f queens12.txt -m 16M -j $jobs -o big.bdd
    expect_output 14200 bddcount big.bdd
  done
fi

# Each a equals its b, and all the a's come first: the formula's own order needs 2^80 nodes.
{ echo 'vars a1..a80, b1..b80' && seq 80 | sed 's/.*/a& <-> b&/'; } >equal.txt
expect_equal "$(python3 -c 'print(2**80)')" "$(bddexpr --order auto -f equal.txt | bddcount)"
bddexpr -f equal.txt --limit 10K 2>notice >/dev/null || true
grep -q -- 'try --order auto' notice || fail "a hopeless order gets no hint"
expect_error 'takes input or auto' bddexpr --order best a

# Answers are in the formula's terms, wherever the variables have moved.
mixed='x1 & x5 | x2 & x6 | x3 & x7 | x4 & x9; left -> x1 & atmost(1, x2, x3 | right)'
bddcmp <(bddexpr "$mixed") <(bddexpr --order auto "$mixed") || fail "--order auto changes the function"
