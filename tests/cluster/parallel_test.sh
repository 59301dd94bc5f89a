#!/usr/bin/env bash
# Slices dealt out by GNU parallel to two hosts over real ssh.
# shellcheck source=tests/cluster/lib.sh
source "$(dirname "$0")/lib.sh"

start_hosts ash birch
make_worker
"$ROOT/examples/queens/queens.sh" formula 8 >queens.txt
cat >Makefile <<END
BDD_HOSTS = 1/ash 1/birch
BDD_RSH = $RSH
BDD_REMOTE_BIN = $SCRATCH/
include Makefile.templates
\$(call bdd_parallel_slices,board,4,worker,queens.txt)
END

touch stall-2
make >make.log 2>&1 &
wait_until test -s stalled
kill -KILL "$(<stalled)"
expect_failure $! board.bdd
expect_equal '1.bdd 3.bdd 4.bdd' "$(cd board.slices-4 && echo *.bdd)"
for host in ash birch; do grep -q rsync "hosts/$host/commands"; done

rm stall-2 started
expect_status 0 make
expect_equal 2/4 "$(<started)"
bddexpr -f queens.txt | cmp - board.bdd
expect_output 92 bddcount board.bdd
expect_equal '' "$(find hosts -name input -o -name '*.bdd')"
