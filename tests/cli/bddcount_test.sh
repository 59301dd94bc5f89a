#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

echo '9 ((0(0~0):1):2(1~0):3):4.' >majority
expect_output 4 bddcount majority
expect_output 4 bddcount <majority
expect_output 32 bddcount --vars 6 majority
expect_error 'reaches x3' bddcount --vars 2 majority
expect_output 633825300114114700748351602688 bddcount <(bddprime 100)
expect_output 1 bddcount <(bddprime true)
expect_output 0 bddcount <(bddprime false)
expect_output 1024 bddcount <(printf '# vars 10\n0 ~0.')

# Given values.
bddexpr 'a | b' -o or
expect_output 2 bddcount --given a=1 or
expect_output 0 bddcount --given a=0 --given b=false or
expect_output 0.25 bddcount --given a=0 --weights <(echo 'a 0.75') or
expect_output $'a\t0\nb\t1' bddcount --given a=0 --marginals or
expect_error "no variable 'c'" bddcount --given c=1 or
expect_error 'x3 is given, but the stream has 2' bddcount --given x3=1 or
expect_error 'both 0 and 1' bddcount --given a=1,x1=0 or

# Partial and cut streams.
echo '9 ((0(0~0):1):2(1?' >partial
expect_status 3 bddcount partial
expect_equal '2 inf' "$(<stdout)"
grep -q 'over the 3 variables seen' stderr
expect_status 3 bddcount --vars 3 partial
expect_equal '2 4' "$(<stdout)"
expect_status 3 bddcount <(echo '# vars 2' && cat partial)
expect_equal '2 inf' "$(<stdout)"
expect_status 3 bddcount --weights <(echo x4 0.1 0.15) partial
expect_equal '0.5 inf' "$(<stdout)"
expect_status 3 bddcount <(echo '9 ?')
expect_equal '0 inf' "$(<stdout)"
grep -q 'number of variables is not known' stderr
head -c 15 majority >short
expect_error cut bddcount short
expect_status 3 bddcount --vars 3 --partial short
expect_equal '1 5' "$(<stdout)"
expect_status 3 bddcount --marginals partial
expect_equal $'x1\t0.5\t0.75' "$(head -1 stdout)"
mkfifo stalled
exec 3<>stalled
head -c 16 majority >&3
expect_status 3 bddcount --vars 3 --timeout 1 stalled
exec 3>&-
expect_equal '1 5' "$(<stdout)"

# Weights and marginals.
printf 'x1 0.1\nx2 0.1\nx3 0.1\n' >weights
expect_output 0.028 bddcount --weights weights majority
expect_error 'x3 has a weight.*--vars' bddcount --weights weights <(bddprime 1)
printf '# name 1 root\n# name 2 dead\n# name 3 two words\n# vars 3\n9 (0~(0~0):1):2.' >model
expect_output $'root\t1\ndead\t0\n"two words"\t0.5' bddcount --marginals model
expect_output $'x1\t0.999999999999' bddcount --marginals --weights <(echo x1 1 1e-30) \
  <(printf '# vars 1\n0 ~0.')
expect_status 1 bddcount --marginals <(printf '# vars 2\n0 0.')
expect_error ':1: .*no variable .nope' bddcount --weights <(echo nope 1) model

# Slices are summed only as a whole set.
printf '# vars 3\n# slice 1/2 p\n9 ((0(0~0):1):2 0):3.' >one
printf '# vars 3\n# slice 2/2 p\n9 (0((0~0):1~0):2):3.' >two
sed 's/2 p/2 q/' two >foreign
sed 's,/2,/3,' one >one-of-three
sed 's,/2,/3,' two >two-of-three
expect_output 4 bddcount two one
expect_output 0.028 bddcount --weights weights one two
expect_output "$(bddcount --marginals majority)" bddcount --marginals one two
expect_output 1 bddcount one
grep -q 'slice 1 of 2' stderr
expect_error 'slice 1 of 2' bddcount --marginals one
# One slice gives solutions, but no verdict on the whole problem.
expect_status 0 bddsat one
expect_status 3 bddsat --given x1=1 one
expect_status 3 bddsat --min two
expect_status 3 bddsat --sample 1 two
expect_error "repeat|twice" bddcount one one
expect_error problem bddcount one foreign
expect_error missing bddcount one-of-three two-of-three
expect_error slice bddcount majority majority

# An OR of very many variables: all assignments but one.
levels=1000000
sanitized && levels=20000
awk -v n=$levels 'BEGIN { printf "%d (=%d)0", n, n; for (i = 1; i <= n; i++) printf "~0):%d", i; print "." }' >wide
bddcount wide >count
expect_equal "$(awk -v n=$levels 'BEGIN { print int(n * log(2) / log(10)) + 2 }')" "$(wc -c <count)"
expect_equal 09375 "$(tail -c 6 count)" # Both powers of two end in 09376.
expect_output 1 bddcount <(bddnot wide)
expect_equal 1 "$(bddsat --min wide | tr -d '0\n')"
expect_status 0 bddcmp wide wide
expect_output 2 bddcount <(bddnot wide | bddsubst --exists "x$levels")
