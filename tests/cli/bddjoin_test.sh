#!/usr/bin/env bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

"$ROOT/examples/queens/queens.sh" formula 8 >queens.txt
for i in {1..5}; do bddexpr -f queens.txt --slice "$i/5" -t $((i * i * i)) -o "s$i"; done
bddexpr -f queens.txt --slice 2/5 -b -o s2.zst

for table in 0 50 5000; do
  bddjoin -t "$table" s4 s2.zst - s5 <(cat s1) <s3 | cmp - <(bddexpr -t "$table" -f queens.txt)
done
printf 's%s\r\n' 5 4 3 2 1 | bddjoin --files-from - | expect_output 92 bddcount
bddexpr 'x1 | x2' --slice 1/1 | bddjoin | expect_output 3 bddcount

bddexpr -f queens.txt --slice 5/6 -o of_six
bddexpr -f queens.txt -o whole
{ cat queens.txt && echo x1; } | bddexpr -f - --slice 5/5 -o foreign
head -c -20 s5 >cut_short
expect_error 'slice 2/5 is missing, and 1 more' bddjoin s1 s3 s4 -o out
expect_error 's2.zst: slice 2/5 is repeated; it is also in s2' bddjoin s[1-5] s2.zst -o out
expect_error 'of_six: one of 6 slices, but s1 is one of 5' bddjoin s[1-4] of_six -o out
expect_error 'foreign: a slice of another problem than s1' bddjoin s[1-4] foreign -o out
expect_error 'whole: not a slice' bddjoin whole -o out
expect_error 'cut_short' bddjoin s[1-4] cut_short -o out
expect_error 'no slices' bddjoin --files-from /dev/null -o out
[[ ! -e out ]]

# A partial slice gives a partial join, whose bounds hold the true count.
expect_status 3 bddjoin --partial s[1-4] cut_short -o out
expect_status 3 bddcount out
read -r least most < <(xargs <stdout)
((least > 60 && least <= 92 && ${#most} > 2))

# 4,096 slices, of one assignment each, with few descriptors and little memory. Every third is true.
mkdir many
awk 'BEGIN {
  for (i = 0; i < 4096; i++) {
    body = "~0"
    for (bit = 0; bit < 12; bit++) {
      if (int(i / 2 ^ bit) % 2) body = "(0" body ")"
      else if (body ~ /^~/) body = "~(" substr(body, 2) "~0)"
      else body = "(" body " 0)"
    }
    file = "many/" i
    print "# slice " i + 1 "/4096 thirds\n0\n" (i % 3 ? "0" : body) "." >file
    close(file)
  }
}'
(ulimit -n 32 && within_memory 16 bddjoin -m 16M many/* -o thirds)
expect_output 1366 bddcount thirds
