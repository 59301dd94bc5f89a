#!/usr/bin/env bash
# Everything that runs on several threads, for the ThreadSanitizer build. It uses only the commands
# that have threads, so that such a build needs no others.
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
