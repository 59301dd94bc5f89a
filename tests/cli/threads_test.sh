#!/usr/bin/env bash
# The uses of threads that need a long input, a stop or a slow reader, for the ThreadSanitizer build.
# The test of thresholds reaches the others, in every command.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

"$ROOT/examples/queens/queens.sh" formula 9 >queens.txt
bddexpr -f queens.txt --method search -o one.bdd
bddexpr -f queens.txt --method search -j 3 --progress -o three.bdd 2>progress
cmp one.bdd three.bdd
expect_status 3 bddexpr -f queens.txt --method search -j 3 --limit 10K
"$ROOT/examples/queens/queens.sh" formula 20 >endless.txt
expect_status 3 bddexpr -f endless.txt --method search -j 3 --timeout 0.3

# One reader keeps up, one comes only after the input has ended, and one leaves early.
bddexpr 'xor(x1..x19)' -t 0 -q -o large.bdd
mkfifo late early
head -c 10 early >/dev/null &
{ cat large.bdd && touch sent; } | bddtee late early >quick.bdd &
tee=$!
wait_until test -e sent
timeout 60 cmp large.bdd late
wait "$tee"
cmp large.bdd quick.bdd

# A long file is decoded on a second thread, which changes neither results nor messages.
bddexpr 'xor(x1..x22)' -t 5 -q -o long
bddstrm copy -q -b -t 3 long -o long-binary
for file in long long-binary; do
  bddstrm copy -q -j 2 -t 5 $file | cmp - long
  expect_status 3 bddstrm copy -j 2 -t 5 --limit 400K $file
  { head -c 300000 $file && printf ')7~' && tail -c +300004 $file; } >damaged
  expect_error 'byte (29|30)[0-9]{4}' bddstrm copy -q -j 1 damaged
  mv stderr alone
  expect_error . bddstrm copy -q -j 2 damaged
  cmp stderr alone
done

# Both lanes of a sweep, with levels that fit the memory and with levels that do not.
pairs() { seq 1 "$1" | awk -v n=17 -v step="$2" '{ print "x" $1 " & x" n + ($1 * step) % n + 1 }' | paste -sd'|'; }
bddexpr "vars x1..x34; $(pairs 8 3)" -o first.bdd
bddexpr "vars x1..x34; $(pairs 16 5)" -o second.bdd
bddstrm xor first.bdd second.bdd -o walked.bdd
bddstrm xor first.bdd second.bdd --method sweep -j 2 | cmp - walked.bdd
bddstrm xor first.bdd second.bdd --method sweep -j 2 --memory 8M --table 8000000 | cmp - walked.bdd

# The commands whose threads the test of thresholds does not start.
export BDDSTREAM_TEST_THRESHOLDS=1
same_for_any_jobs() { "$@" -j 1 >alone && "$@" -j 3 | cmp - alone; }
same_for_any_jobs bddgraph cycles "$ROOT/examples/network/backbone.csv"
same_for_any_jobs bddgraph connected --count "$ROOT/examples/network/backbone.csv"
same_for_any_jobs bddexpr --number 'word(x1..x6) * word(x7..x12)'
echo 'module m(input [7:0] a, b, output [7:0] s); assign s = a * b; endmodule' >product.v
sed 's/a [*] b/a + b/' product.v >sum.v
same_for_any_jobs bddcec --error product.v sum.v
