#!/usr/bin/env bash
# A pipeline over three hosts with real ssh, and the ways in which it can break.
# shellcheck source=tests/cluster/lib.sh
source "$(dirname "$0")/lib.sh"

start_hosts ash birch cedar
for row in {1..7}; do "$ROOT/examples/queens/queens.sh" row 7 "$row" | bddexpr -f - -o "r$row.bdd"; done
bddstrm and r[1-7].bdd -o wanted.bdd
bddstrm and r[1-4].bdd -o top.bdd
cat >Makefile <<END
BDD_HOSTS = ash birch cedar
BDD_RSH = $RSH -o ServerAliveInterval=1 -o ServerAliveCountMax=2
include Makefile.templates
\$(call bdd_chain,board,and,top r5 r6 r7)
END

expect_whole_board() {
  expect_status 0 make "$@"
  cmp wanted.bdd board.bdd
  rm board.bdd
}

# Starts make, and returns when birch's stage has its operand and the start of the stream.
start_held_chain() {
  echo $(($(wc -c <r6.bdd) + 2000)) >hosts/birch/hold
  rm -f hosts/birch/held
  make "$@" >make.log 2>&1 &
  chain=$!
  wait_until test -s hosts/birch/held
  read -r connection session <hosts/birch/held
  wait_until pgrep --session "$session" --exact bddstrm >stage
  rm hosts/birch/hold
}

expect_broken_chain() {
  expect_failure "$chain" board.bdd
  grep -q "^board.bdd: $1" make.log || fail "$(<make.log)"
}

expect_output 40 bddcount wanted.bdd
expect_whole_board
for host in ash birch cedar; do expect_equal 1 "$(grep -c bddstrm "hosts/$host/commands")"; done

echo "a stage is killed"
start_held_chain
kill -KILL "$(<stage)"
expect_broken_chain 'the stage on birch failed'
expect_whole_board

echo "a connection is cut"
start_held_chain
kill -KILL "$connection"
expect_broken_chain 'the stage on birch failed with status 255'
expect_whole_board

echo "a link drops without a word"
start_held_chain
ip route add blackhole 127.0.0.12/32 table local
expect_broken_chain 'the stage on birch failed with status 255'
ip route delete blackhole 127.0.0.12/32 table local
expect_whole_board

echo "the remote shell hides the status, as rsh does"
printf '#!/bin/sh\n%s "$@"\nexit 0\n' "$RSH" >mute_rsh
chmod +x mute_rsh
start_held_chain BDD_RSH=./mute_rsh
kill -KILL "$(<stage)"
expect_broken_chain 'the chain broke'
expect_whole_board BDD_RSH=./mute_rsh

echo "a host is down"
kill "$(<hosts/cedar.pid)"
wait_until test ! -e hosts/cedar.pid
expect_error 'the stage on cedar failed with status 255' make
[[ ! -e board.bdd ]]
expect_whole_board BDD_HOSTS='ash birch'
