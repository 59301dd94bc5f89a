#!/usr/bin/env bash
# A function with much sharing, and many times the size of the memory cap, through every command.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

# The words of a linear code in systematic form: check i holds x(i), and so the checks are
# independent. The other variables are drawn by a fixed generator.
VARS=48 CHECKS=16
if sanitized; then CHECKS=14; fi
code() {
  awk -v n=$VARS -v first="$1" -v last="$2" -v checks=$CHECKS 'BEGIN {
    print "vars x1..x" n
    for (i = first; i <= last; i++) {
      line = "~xor(x" i
      state = i * 7919
      for (v = checks + 1; v <= n; v++) {
        state = state * 16807 % 2147483647
        if (int(state / 1024) % 2) line = line ", x" v
      }
      print line ")"
    }
  }'
}
WORDS=$((1 << (VARS - CHECKS)))
small() { within_memory 8 timeout 120 "$@" --memory 8M; }

code 1 $CHECKS | bddexpr -f - -b -o code.bdd
code 1 8 | bddexpr -f - -o upper.bdd
code 9 $CHECKS | bddexpr -f - -o lower.bdd
NODES=$(bddstat code.bdd | sed -n 's/^nodes //p')
sanitized || ((NODES * 16 > 8 << 20)) || fail "the table of $NODES nodes would fit"

# Every command reads it, from a file and from a pipe.
expect_output $WORDS small bddcount code.bdd
expect_output $WORDS small bddcount <(cat code.bdd)
expect_output $((WORDS / 2)) small bddcount --given x40=1 code.bdd
expect_equal "$(bddstat code.bdd)" "$(small bddstat code.bdd)"
expect_equal "$(bddsat --sample 3 --seed 5 code.bdd)" "$(small bddsat --sample 3 --seed 5 code.bdd)"
expect_output $(((1 << VARS) - WORDS)) bddcount <(small bddnot code.bdd -b)
small bddcmp code.bdd <(cat code.bdd)
expect_status 1 small bddcmp code.bdd <(bddstrm diff code.bdd <(bddexpr 'x1 & x2 & x3') -b)
expect_equal 111 "$(head -c 3 stdout)"

# The table grows, at the same place for any -j, and the plain form is the one of ample memory.
small bddstrm and upper.bdd <(cat lower.bdd) -j 1 -o one.bdd
small bddstrm and upper.bdd lower.bdd -j 2 -o two.bdd
cmp one.bdd two.bdd
grep -q '\[' one.bdd
expect_equal "$(bddconv --plain code.bdd | tail -n +2 | cksum)" \
  "$(small bddconv --plain one.bdd | tail -n +2 | cksum)"
small bddstrm and upper.bdd lower.bdd --method sweep | bddcmp code.bdd
code 1 $CHECKS | small bddexpr -f - -b | bddcmp code.bdd

# A function that repeats itself only a few times keeps the table that its cap gives.
if ! sanitized; then
  "$ROOT/examples/queens/queens.sh" row 13 7 >row.txt
  bddexpr -f row.txt -m 16M -b | cmp - <(bddexpr -f row.txt -t 93835 -b -q)
fi

# With --table it does not grow, however long the stream gets.
expect_status 3 bddstrm and upper.bdd lower.bdd --table 100 --limit 20M -q
if grep -q '\[' stdout; then fail "a fixed table grew"; fi

# Dropping x1 leaves its check out.
code 2 $CHECKS | bddexpr -f - -b -o rest.bdd
small bddsubst --exists x1 <(cat code.bdd) -b | bddcmp rest.bdd
small bddstrm or <(small bddsubst --set x1=0 code.bdd -b) <(bddsubst --set x1=1 code.bdd -b) -b |
  bddcmp rest.bdd

# An operand that has grown past the table tells that the result will, so nothing is written twice.
bddsubst --exists x1 one.bdd --table 1000+ -b -o at_once.bdd
expect_equal "$(bddstat rest.bdd | head -1)" "$(bddstat at_once.bdd | head -1)"

# With no disk left, what was written is still true.
expect_status 3 bddstrm and upper.bdd lower.bdd --memory 8M --disk 1M -o part.bdd
grep -q -- --disk stderr
expect_status 3 bddcmp part.bdd code.bdd
expect_status 3 bddcount code.bdd --memory 8M --disk 1M
read -r least most <stdout
((least <= WORDS && WORDS <= most))

# The temporary files have no names, so even SIGKILL leaves none.
mkdir scratch
mkfifo held
exec 8<>held
bddcount held --memory 8M --tmpdir scratch 8>&- &
pid=$!
head -c "$(($(wc -c <code.bdd) - 100))" code.bdd >&8
has_temporary_file() { readlink /proc/$pid/fd/* | grep -q /scratch/; }
wait_until has_temporary_file
kill -9 $pid
wait $pid 2>/dev/null || true
expect_equal '' "$(ls -A scratch)"
