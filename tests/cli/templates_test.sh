#!/usr/bin/env bash
# The rules of examples/Makefile.templates that need only one machine.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

mkdir 'a folder'
cd 'a folder'
cp "$ROOT/examples/Makefile.templates" .
"$ROOT/examples/queens/queens.sh" formula 6 >queens.txt
cat >Makefile <<'END'
include Makefile.templates
$(foreach i,0 1 2,$(call bdd_input,a$i,$(shell expr 2 \* $i + 1)))
$(foreach i,0 1 2,$(call bdd_input,b$i,$(shell expr 2 \* $i + 2)))
$(call bdd_not,not,a0)
$(call bdd_gate,nand,nand,a0 b0)
$(call bdd_formula,mux,ite(a, b, ~c),a0 b0 a1)
$(call bdd_full_adder,sum,carry,a0 b0 a1)
$(call bdd_pipeline,parity,xor,a0 b0 a1 b1)
$(call bdd_pipeline,broken,xor,a0 b0 cut b1)
$(call bdd_adder_row,s0 s1 s2,a0 cut,a1 a2,b0)
$(call bdd_multiplier,p,a,b,3)
$(call bdd_slices,board,5,bddexpr -f,queens.txt)
$(call bdd_chain,far,and,a0 b0)
END

# expect_function NAME FORMULA
expect_function() {
  expect_status 0 make -j2 "$1.bdd"
  bddexpr "$2" | bddcmp - "$1.bdd" || fail "$1 is not $2"
}

expect_function not '~x1'
expect_function nand '~(x1 & x2)'
expect_function mux 'x1 & x2 | ~x1 & ~x3'
expect_function sum 'x1 ^ x2 ^ x3'
expect_function carry 'atleast(2, x1..x3)'
expect_function parity 'x1 ^ x2 ^ x3 ^ x4'

# The assignments for which a bit of the product is 1, by the shell's arithmetic.
product_bit() {
  local a b i terms=false literal=('~' '')
  for a in {1..7}; do
    for b in {1..7}; do
      (((a * b >> $1) & 1)) || continue
      terms+=' | true'
      for i in 0 1 2; do
        terms+=" & ${literal[a >> i & 1]}x$((2 * i + 1)) & ${literal[b >> i & 1]}x$((2 * i + 2))"
      done
    done
  done
  echo "$terms"
}
for bit in {0..5}; do expect_function "p$bit" "$(product_bit "$bit")"; done
make --question p0.bdd p5.bdd

# A stage that fails, even before it has started, takes the whole pipeline with it.
head -c -2 b2.bdd >cut.bdd
expect_error cut.bdd timeout 60 make broken.bdd
expect_error cut.bdd timeout 60 make s2.bdd
rm p[2-5].bdd
expect_error no-such-flag timeout 60 make p5.bdd BDD_FLAGS=--no-such-flag
for name in broken s2 p5; do [[ ! -e $name.bdd ]] || fail "$name.bdd was left"; done

expect_status 0 make -j2 board.bdd
bddexpr -f queens.txt | cmp - board.bdd
rm board.slices-5/4.bdd
expect_status 0 make board.bdd
expect_equal '--slice 4/5' "$(grep -o -- '--slice [0-9/]*' stdout)"

expect_error 'set BDD_HOSTS' make far.bdd
