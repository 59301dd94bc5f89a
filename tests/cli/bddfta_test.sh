#!/bin/bash
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

event() { echo "<define-basic-event name='$1'><float value='$2'/></define-basic-event>"; }
echo "<opsa-mef><define-fault-tree name='T'><define-gate name='top'><or><event name='=1+&quot;'/>
  <gate name='both'/></or></define-gate><define-gate name='both'><and><event name='a'/>
  <event name='b c'/></and></define-gate></define-fault-tree></opsa-mef>" >tree.xml
echo "<opsa-mef><model-data>$(event a 0.5)$(event 'b c' 0.5)$(event '=1+&quot;' 0.2)</model-data></opsa-mef>" |
  gzip >data.xml.gz
model=(tree.xml data.xml.gz)

expect_output 'top top
basic-events 3
probability 0.4
cut-sets 2
order-1 1
order-2 1
cut-set 0.25 a "b c"' bddfta --cut-sets --list 1 "${model[@]}"
expect_status 0 bddfta --cut-sets --cut-off 0.25 "${model[@]}"
expect_equal $'cut-sets 1\norder-2 1' "$(tail -n 2 stdout)"
expect_status 0 bddfta --importance --csv "${model[@]}"
expect_equal $'"top","\'=1+""",0.2,0.75,0.375,0.5,2.5,1.6' "$(tail -n 1 stdout)"
expect_status 0 bddfta --json --importance --top both "${model[@]}"
python3 -c 'import json; top, = json.load(open("stdout"))["tops"]
assert top["probability"] == 0.25 and top["importance"][0]["rrw"] is None'

expect_status 0 bddfta "${model[@]}" -o top.bdd
expect_output 5 bddcount top.bdd
expect_output 0.5 bddcount --weights <(printf 'a 0\n"b c" 0.5\n3 0.5\n') top.bdd
expect_error "tree.xml:1: the event .* is not defined" bddfta tree.xml

# Cut sets need no probabilities, and the smallest come first. All else that needs one is refused.
sed 's/<event/<basic-event/g' tree.xml >bare.xml
expect_status 0 bddfta --cut-sets --list 2 bare.xml
expect_equal $'cut-sets 2\norder-1 1\norder-2 1\ncut-set - "=1+"""\ncut-set - a "b c"' "$(tail -n +3 stdout)"
expect_status 0 bddfta --json --list 1 bare.xml
python3 -c 'import json; top, = json.load(open("stdout"))["tops"]
assert [top["probability"], top["upper"], top["most_probable"][0]["probability"]] == [None] * 3'
expect_error 'bare.xml:1: the basic event .* is not defined' bddfta bare.xml
expect_error 'is not defined' bddfta --cut-sets --importance bare.xml
expect_error 'is not defined' bddfta --cut-sets --cut-off 0.1 bare.xml
expect_error 'the event .* is not defined' bddfta --cut-sets tree.xml

expect_error 'need --cut-sets or --list' bddfta --max-order 2 "${model[@]}"
expect_error '--mission-time needs' bddfta --mission-time soon "${model[@]}"

# pairs N: an OR of 3N random pairs among N events, which is hard under every order.
pairs() {
  awk -v n="$1" 'function pick() { seed = (seed * 75 + 74) % 65537; return "<event name=\"e" seed % n "\"/>" }
    BEGIN { print "<opsa-mef><define-fault-tree name=\"T\"><define-gate name=\"top\"><or>"
    for (i = 0; i < 3 * n; ++i) print "<and>" pick() pick() "</and>"
    print "</or></define-gate>"
    for (i = 0; i < n; ++i) print "<define-basic-event name=\"e" i "\"><float value=\"0.001\"/></define-basic-event>"
    print "</define-fault-tree></opsa-mef>" }'
}
pairs 58 >large.xml
expect_status 0 bddfta --cut-sets large.xml
within_memory 12 bddfta --cut-sets --memory 12M large.xml >capped
expect_equal "$(sed -E 's/^(probability .{12}).*/\1/' stdout)" "$(sed -E 's/^(probability .{12}).*/\1/' capped)"

pairs 600 >hard.xml
expect_status 3 bddfta --timeout 0.5 --cut-sets hard.xml
grep -Eq '^probability [-0-9.e]+ [-0-9.e]+$' stdout || fail "no bounds: $(<stdout)"

# A chain of gates takes stack, and no more time than its length.
chain() {
  awk -v n="$1" 'BEGIN { print "<opsa-mef><define-fault-tree name=\"T\">"
    for (i = 0; i < n; ++i) { op = i % 2 ? "and" : "or"
      printf "<define-gate name=\"g%d\"><%s><event name=\"e%d\"/><event name=\"g%d\"/></%s></define-gate>", i, op, i, i + 1, op
      printf "<define-basic-event name=\"e%d\"><float value=\"0.5\"/></define-basic-event>\n", i }
    print "<define-house-event name=\"g" n "\"/></define-fault-tree></opsa-mef>" }'
}
chain 5000 >chain.xml
expect_status 0 bddfta --list 1 chain.xml
expect_equal $'probability 0.666666666667\ncut-set 0.5 e0' "$(tail -n 2 stdout)"

# It has one cut set of each order, and its gates' counts by order are not all kept at once.
if ! sanitized; then
  chain 20000 >chain.xml
  expect_status 0 within_memory 100 bddfta --cut-sets --memory 100M chain.xml
  expect_equal 10000 "$(grep -c '^order-[0-9]* 1$' stdout)"
fi
