#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

echo '9 ((0(0~0):1):2(1~0):3):4.' >majority
expect_output $'011\n101\n11-' bddsat majority
expect_output $'011\n101\n110\n111' bddsat --full majority
expect_output $'011--\n101--' bddsat -n 2 --vars 5 majority
expect_output '--1' bddsat <(bddprime 3)
expect_output $'0--\n111' bddsat <(echo '9 ~(0~(0(0~0):1):2):3.')
expect_status 1 bddsat <(bddprime false)
for mode in --min --sample=3; do expect_status 1 bddsat $mode <(bddprime false); done

# The user's terms.
printf '# name 1 a\n# name 2 b c\n# numbers 1 9 4 5\n' | cat - majority >named
expect_output '4 5 -9 0' bddsat -n 1 --dimacs named
expect_output '"b c"=1 5=1 a=0' bddsat -n 1 --names named
expect_output 8 bddcount <(bddsubst --set "$(<stdout)" named)

# Optima and samples.
expect_output $'011\t2' bddsat --min --show-cost majority
expect_output 111 bddsat --max majority
expect_output $'011\t-0.05' bddsat --min --show-cost --costs <(printf 'a -0.3\n4 2 0.25\n') named
expect_output $'011\n101\n110' bddsat --min -n 9 majority
expect_equal $'011\n101\n110\n111' "$(bddsat --sample 100 --seed 5 majority | sort -u)"
expect_equal 100 "$(bddsat --sample 100 majority | wc -l)"
expect_error 'exclude' bddsat --min --sample 1 majority
expect_error 'needs --min' bddsat --costs named majority

# A partial stream never says "no", and its best solution is only the best so far.
for mode in --count=5 --min --sample=1; do
  expect_status 3 bddsat $mode <(echo '9 (0?')
  grep -q 'no solution so far' stderr
  expect_status 3 bddsat $mode <(echo '9 ((0(0~0):1):2?')
  expect_equal 011 "$(<stdout)"
done
expect_output 011 bddsat -n 1 <(echo '9 ((0(0~0):1):2?')
expect_status 3 bddsat --limit 9 majority
expect_equal $'011\n101' "$(<stdout)"
expect_error cut bddsat <(head -c 16 majority)

# Answers come while the writer of the stream still holds its pipe open.
mkfifo pipe
exec 3<>pipe
head -c 17 majority >&3
expect_output 011 timeout 20 bddsat -n 1 pipe
head -c 17 majority >&3
expect_status 1 timeout 20 bddcmp pipe <(bddprime false)
expect_equal 011 "$(<stdout)"
exec 3>&-

# A stream that is not reduced has 2^59 paths to false here.
awk 'BEGIN { printf "99 (=60)0 0):1"; for (i = 1; i < 60; i++) printf " %d):%d", i, i + 1; print "." }' >barren
expect_status 1 timeout 20 bddsat <(cat barren)
expect_status 0 timeout 20 bddcmp barren <(bddprime false)

# bddcmp
expect_output '' bddcmp majority <(bddstrm -t 0 -b copy majority)
expect_output '' bddcmp <(bddprime 7) <(printf '# levels 7\n0 (0~0).')
expect_status 1 bddcmp --names named <(printf '# vars 1\n# numbers 1 4\n1 (0~0):1.')
expect_equal '"b c"=1 5=0 a=0' "$(<stdout)"
expect_status 1 bddcmp majority < <(bddprime true)
expect_equal 000 "$(<stdout)"
expect_status 3 bddcmp majority <(echo '9 ((0(0~0):1):2?')
expect_error 'cut' bddcmp <(head -c 22 majority) <(echo '9 (?')
expect_status 1 bddcmp named <(printf '# name 2 a\n0 0.')

# A long stream with no header shows its last variables too late for --full.
{ echo '0 (' && bddexpr -q -t 0 'xor(x1..x16)' | tail -n 1 | tr -d . && echo '(((((((((((((((((0~0)0)0)0)0)0)0)0)0)0)0)0)0)0)0)0)0)).'; } >widening
expect_error 'give --vars 18' bddsat --full widening

# Given values, and distinct samples.
bddexpr 'maj(a, b, c)' -o vote
expect_output $'101\n11-' bddsat --given a=1 vote
expect_output $'111\t3' bddsat --max --show-cost --given c=1 vote
expect_status 1 bddsat --given a=0,b=0 vote
expect_status 0 bddsat --sample 9 --distinct --given b=1 vote
expect_equal $'011\n110\n111' "$(sort stdout)"
grep -q 'no more solutions than these 3' stderr
expect_error '--distinct needs --sample' bddsat --distinct vote
