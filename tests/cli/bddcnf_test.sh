#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

count() { bddcnf "$@" | bddcount; }
power() { python3 -c "print($1)"; }

# expect_count COUNT TEXT: by both methods.
expect_count() {
  printf '%b' "$2" >case.cnf
  expect_equal "$1" "$(count case.cnf)"
  expect_equal "$1" "$(count --method search case.cnf)"
}

expect_count "$(power '2**70 - 1')" "p cnf 70 1\n$(seq -s ' ' 70) 0\n"
expect_count 1024 'p cnf 10 0\n'
expect_count 1 'p cnf 0 0\n'
expect_count 0 'p cnf 3 2\n1 2 0\n0\n'
expect_count "$(power '3 * 2**1098')" 'p cnf 1100 1\n7 -1033 0\n'
expect_count 3 "c $(printf 'x%.0s' {1..70000})\np cnf 2 1\n1 2 0\n"
expect_count 3 'p cnf 2 1\n1 2 0\n%\n0\n'
expect_count 3 '\xef\xbb\xbfC caf\xc3\xa9\r\n\r\nP  CNF\t2 2\r\n1\r\n 2 2 0 1 -1 0'
expect_count 2 'c ind 1 0\np cnf 3 2\n1 2 0\n-2 3 0\n'
expect_count 1 'p cnf 2 1\nc p show 0\n1 2 0\n'
expect_equal 3 "$(count --no-project case.cnf)"
expect_count 3 'p cnf 3 2\n1 2 0\nx1 2 -3 0\n'
expect_count 2 'p pcnf 3 2 1\nvp 1 0\n1 2 0\n-2 3 0\n'
expect_count 5 '* #variable= 3 #constraint= 1\n+2 x1 +1 x2 +1 ~x3 >= 2 ;\n'
printf 'p wcnf 2 1\nw 1 0.25 0\nw -1 0.75 0\nw 2 0.5 0\nw -2 0.5 0\n1 2 0\n' >2020.cnf
expect_equal 0.625 "$(bddcnf 2020.cnf | bddcount --weights 2020.cnf)"
printf 'p cnf 3 1\n1 0\n-2 3 0\n' >more.cnf
expect_equal 3 "$(count more.cnf 2>notice)"
grep -q 'more.cnf:1: .* 1 clauses and the file has 2' notice || fail "no notice of the extra clause"
count_of() { printf '%b' "$1" | bddcnf | bddcount; }
for factor in 0 1 2 3 5 6 12 100; do
  expect_equal $((3 * factor)) "$(count_of "p cnf 2 1\nc MUST MULTIPLY BY $factor 0\n1 2 0\n")"
done
expect_equal 2048 "$(count_of 'c MUST MULTIPLY BY 2**10\np cnf 2 1\nc p show 1 0\n1 2 0\n')"
expect_error ":2: the multiplier '3/4'" bddcnf <(printf 'p cnf 1 0\nc MUST MULTIPLY BY 3/4\n')
expect_equal 2 "$(count_of 'c t mc\np cnf 2 2\nc ind 1 0\n1 2 0\n-1 -2 0\n')"
for lines in 'c t mc\nc p show 1 0' 'c t wmc\nc ind 1 0'; do
  expect_error ':1: this declares a count over all' bddcnf <(printf '%b' "$lines\np cnf 2 0\n")
done
for header in 'c t pmc\np cnf 3 1' 'p cnf 3 1 2' 'p wpcnf 3 1' 'p pcnf 3 1'; do
  expect_equal 3 "$(count_of "$header\nc p show 1 2 0\n1 2 0\n")"
  expect_error ':1: this declares a projected count' bddcnf <(printf '%b' "$header\n1 2 0\n")
done
units=100000
if sanitized; then units=2000; fi
expect_count 1 "p cnf $units $units\n$(seq -f '%.0f 0' $units)\n"

# expect_refusal PATTERN TEXT
expect_refusal() {
  printf '%b' "$2" >bad.cnf
  expect_error "^bddcnf: bad.cnf:$1" bddcnf bad.cnf
}

expect_refusal '1: .*no header' ''
expect_refusal '2: expected the header' 'c\n1 2 0\n'
expect_refusal '2: the header must read' 'c\np cnf 2\n'
expect_refusal '1: the header must read' 'p dnf 2 1\n'
expect_refusal '1: .*MaxSAT' 'p wcnf 2 1 9\n9 1 2 0\n'
expect_refusal '1: .*MaxSAT' 'p wcnf 3 1\n3 1 2 0\n'
expect_refusal '1: .*more variables to show' 'p pcnf 3 1 2\n1 2 0\n'
expect_refusal '2: a second' 'p cnf 2 0\np cnf 2 0\n'
expect_refusal '1: more than the limit' 'p cnf 99999999999 1\n'
expect_refusal '1: .* 99999999999 clauses and the file has 1' 'p cnf 2 99999999999\n1 0\n'
expect_refusal '2: .*does not end with 0' 'p cnf 2 1\n1 2'
expect_refusal "3: expected a literal or 0, found '2x'" 'p cnf 2 1\n\n1 2x 0\n'
expect_refusal "2: variable '3' is above the 2" 'p cnf 2 1\n-3 0\n'
expect_refusal "1: variable '9' is above the 2" 'c p show 9 0\np cnf 2 0\n'

# Whatever the order, answers are in the file's terms.
printf 'c 1 a\nc 2 b\nc 3 c\np cnf 3 3\n1 0\n-2 0\n2 3 0\n' >named.cnf
printf 'c\n2\n' >order.txt
expect_equal 'c b a' "$(bddcnf --order order.txt named.cnf | awk '$2 == "name" { print $4 }' | xargs)"
for order in auto input reverse force mincut dfs weight order.txt; do
  literals=$(bddcnf --order $order named.cnf | bddsat --dimacs | tr ' ' '\n' | sort -n | xargs)
  expect_equal '-2 0 1 3' "$literals"
done
expect_error 'lists no variable' bddcnf --order /dev/null named.cnf
echo 'a d' >order.txt
expect_error "order.txt:1: no variable 'd'" bddcnf --order order.txt named.cnf

"$ROOT"/examples/queens/queens.sh cnf 9 >queens.cnf
bddcnf queens.cnf -o whole.bdd
expect_output 352 bddcount whole.bdd
for i in 1 2 3; do bddcnf queens.cnf --slice $i/3 -o part$i.bdd; done
bddjoin part?.bdd | cmp - whole.bdd

echo 'b a' >dfs
expect_equal 'b a c' "$(bddcnf --order ./dfs named.cnf | awk '$2 == "name" { print $4 }' | xargs)"
rm dfs

# Weights find their variables, fixed and merged ones too: 1 is true, 2 is 3 and not 4, and 5 is hidden.
printf 'p cnf 6 8\n1 5 0\n1 -5 0\n2 -3 0\n3 4 0\n-4 -2 0\n-2 3 0\n2 5 0\n-5 6 0\n' >merged.cnf
printf 'c p show 1 2 3 4 6 0\n' >>merged.cnf
printf 'c p weight %s 0\n' '1 2' '-1 3' '2 5' '-2 7' '3 11' '-3 13' '4 17' '-4 19' '6 23' '-6 29' >>merged.cnf
for method in auto search memory sweep; do
  expect_equal $((2 * (5 * 11 * 19 * (23 + 29) + 7 * 13 * 17 * 23))) \
    "$(bddcnf --method $method merged.cnf | bddcount --weights merged.cnf)"
done

# Each of these is out of reach in the file's order, or for one of the methods.
for member in 'tree 1000' 'miter 60' 'code 40 12' 'forest 40'; do
  # shellcheck disable=SC2086
  python3 "$ROOT"/bench/harness/cnf_families.py $member >member.cnf
  expect_equal "$(awk '$2 == "count" { print $3 }' member.cnf)" "$(count --limit 20M member.cnf)"
done

# A board is best row by row, as the file has it: the multilevel order gives four times the nodes.
python3 "$ROOT"/bench/harness/cnf_families.py permutations 12 >board.cnf
expect_equal 479001600 "$(count board.cnf)"
expect_equal "$(bddcnf --order input board.cnf | bddstat | head -1)" \
  "$(bddcnf board.cnf | bddstat | head -1)"

# Random 3-SAT at the threshold, where about half of the files have a solution.
command -v cadical >/dev/null || skip "cadical is not installed"
rounds=24
if sanitized; then rounds=8; fi
python3 - $rounds <<'END'
import random
import sys
for seed in range(int(sys.argv[1])):
    dice = random.Random(seed)
    with open(f"random{seed}.cnf", "w") as file:
        print("p cnf 60 258", file=file)
        for _ in range(258):
            print(*(v * dice.choice((1, -1)) for v in dice.sample(range(1, 61), 3)), 0, file=file)
END
satisfiable=0
for file in random*.cnf; do
  bddcnf "$file" -o random.bdd
  if [[ $(bddcount random.bdd) == 0 ]]; then
    expect_status 20 cadical -q "$file"
    continue
  fi
  # CaDiCaL must accept the file with one of our solutions added as unit clauses.
  bddsat -n 1 --dimacs random.bdd | tr ' ' '\n' | sed '/^0$/d; s/$/ 0/' >solution
  { echo "p cnf 60 $((258 + $(wc -l <solution)))" && sed 1d "$file" && cat solution; } >fixed.cnf
  expect_status 10 cadical -q fixed.cnf
  ((++satisfiable))
done
((satisfiable > 0 && satisfiable < rounds)) || fail "$satisfiable of $rounds files are satisfiable"
