#!/usr/bin/env bash
# shellcheck disable=SC2094 # cmp only reads.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

# With no table, parity doubles with each variable: this is more than pipes or --memory can hold.
if sanitized; then last=20; else last=22; fi
bddexpr -q -t 0 "$(seq -s ^ -f x%.0f "$last")" -o long.bdd
bddexpr 'x1 & x3' -o short.bdd
bddexpr 'x1 & x3' -b -o binary.bdd
mkfifo f g

for input in short.bdd binary.bdd; do
  bddtee one 'two words' <"$input" >three
  for copy in one 'two words' three; do cmp "$input" "$copy"; done
done
expect_output '' bddtee -b one.gz -o two <short.bdd
cmp binary.bdd two
gzip -dc one.gz | cmp - binary.bdd

# A reader that never comes, and one that never reads, hold the command only until --timeout.
expect_status 3 bddtee f kept --timeout 0.2 <short.bdd
grep -q 'f did not get its whole copy' stderr
cmp kept short.bdd
expect_status 3 bddtee f -o kept --timeout 0.2 <long.bdd 7<>f
grep -q 'f did not get its whole copy' stderr

# Each reader starts only when the one before has seen the end, and in another order than given.
mkdir spool
bddtee --tmpdir spool f g <long.bdd |
  { cmp - long.bdd && cmp g long.bdd && expect_equal '' "$(ls -A spool)" && cmp f long.bdd; }
{ cmp g long.bdd && cmp f long.bdd; } &
within_memory 10 bddtee -m 10M f -o g <long.bdd
wait $!

# One reader trails the other by 2 MB all the way, so the spool is reused as it goes.
bddtee f <long.bdd | python3 -c '
import sys
ahead, behind = sys.stdin.buffer, open("f", "rb")
ahead.read(2_000_000)
while block := behind.read(300_001):
    sys.stdout.buffer.write(block)
    ahead.read(len(block))' | cmp - long.bdd

# Two paths meet again, and one of them holds back until it has seen everything.
bddtee f <long.bdd | tac | tac | bddstrm xor f - | expect_output 0 bddcount

# A reader that leaves does not disturb another. When the last one leaves, the end is silent.
bddtee kept <long.bdd | head -c 1 >/dev/null
cmp long.bdd kept
{ bddtee /dev/null <long.bdd 2>stderr || echo $? >status; } | head -c 1 >/dev/null
expect_equal 141 "$(<status)$(<stderr)"

# A cut stream leaves no file, and reaches a pipe as a cut stream.
head -c 100000 long.bdd >cut.bdd
expect_status 2 bddstat <(bddtee none <cut.bdd 2>/dev/null)
expect_error 'standard input' bddtee none <cut.bdd
expect_status 3 bddtee --partial partial <cut.bdd
expect_status 3 bddtee again <partial
cmp partial again

# Stopped before any input has come, it still leaves a valid partial stream everywhere.
expect_status 3 bddtee --timeout 0.05 early <>f
expect_status 3 bddstat early

# An output that fails ends the command, even if a fifo never finds a reader.
expect_error '/dev/full.*No space' bddtee /dev/full none g <long.bdd
expect_error 'no/such' bddtee no/such/folder <short.bdd
[[ ! -e none ]]
