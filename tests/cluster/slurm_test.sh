#!/usr/bin/env bash
# A job array with its join, and bddbuild --run-with srun, on a real Slurm of two nodes.
# shellcheck source=tests/cluster/lib.sh
source "$(dirname "$0")/lib.sh"

start_slurm() {
  local node home=$SCRATCH/slurm
  export SLURM_CONF=$home/slurm.conf
  mkdir -p "$home"/{state,node1,node2}
  mungekey --create --keyfile "$home/munge.key"
  munged --force --key-file "$home/munge.key" --socket "$home/munge.socket" \
    --pid-file "$home/munge.pid" --log-file "$home/munge.log" --seed-file "$home/munge.seed"
  cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmctldPidFile=$home/slurmctld.pid
SlurmctldLogFile=$home/slurmctld.log
SlurmdSpoolDir=$home/%n
SlurmdPidFile=$home/%n.pid
SlurmdLogFile=$home/%n.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=1,batch_sched_delay=0,sched_min_interval=0
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=node1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=7001 CPUs=1
NodeName=node2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=7002 CPUs=1
PartitionName=all Nodes=node1,node2 Default=YES State=UP
END
  slurmctld
  for node in node1 node2; do slurmd -N "$node"; done
  wait_until nodes_are_idle
}

nodes_are_idle() { [[ $(sinfo --noheader --states idle --format %D) == 2 ]]; }

start_slurm
make_worker
"$ROOT/examples/queens/queens.sh" formula 8 >queens.txt
cat >Makefile <<'END'
include Makefile.templates
$(call bdd_slurm_slices,board,4,./worker,queens.txt)
END

echo "a task of the array is cancelled"
touch stall-3
make >make.log 2>&1 &
wait_until test -s stalled
scancel "$(squeue --noheader --name board --format %F | head -1)_3"
expect_failure $! board.bdd
grep -q '^bddjoin: board.slices-4/3.bdd: cannot open' make.log || fail "$(<make.log)"

rm stall-3 started
expect_status 0 make
expect_equal 3/4 "$(<started)"
bddexpr -f queens.txt | cmp - board.bdd
expect_output 92 bddcount board.bdd

echo "a job of bddbuild is cancelled"
"$ROOT/examples/multiplier/multiplier.sh" 3 >mult.bench
cat >job <<END
#!/bin/sh
echo "\$SLURMD_NODENAME \$*" >>"$SCRATCH/jobs"
if mv "$SCRATCH/stall" "$SCRATCH/stalling" 2>/dev/null; then
  echo "\$SLURM_JOB_ID" >"$SCRATCH/stalled"
  exec sleep 600
fi
exec "\$@"
END
chmod +x job
build=(bddbuild mult.bench --order input --slices 4 -j 4 --run-with "srun $SCRATCH/job" -o sliced)
expect_status 0 bddbuild mult.bench --order input -o whole
rm stalled
touch stall
"${build[@]}" >make.log 2>&1 &
wait_until test -s stalled
wait_until awk 'END { exit NR < 4 }' jobs
scancel "$(<stalled)"
expect_failure $! "sliced/$(tail -1 whole/outputs.tsv | cut -f3)"
grep -q ^node1 jobs
grep -q ^node2 jobs
cut -d' ' -f2- jobs | sort >first_jobs

rm jobs
expect_status 0 "${build[@]}"
expect_equal 1 "$(cut -d' ' -f2- jobs | sort | comm -12 - first_jobs | wc -l)"
expect_equal 6 "$(wc -l <sliced/outputs.tsv)"
while read -r file; do cmp "whole/$file" "sliced/$file"; done < <(cut -f3 whole/outputs.tsv)

for allocation in "--ntasks=2" "--nodes=2 --ntasks-per-node=1"; do
  echo "within an allocation of all nodes, $allocation, each job runs once"
  rm -r jobs sliced started board.bdd board.slices-4
  # shellcheck disable=SC2086 # $allocation is a list of options.
  expect_status 0 salloc $allocation bash -ec 'make && "$@" -j 2' - "${build[@]}"
  expect_equal "1/4 2/4 3/4 4/4" "$(sort started | xargs)"
  expect_output 92 bddcount board.bdd
  expect_equal "" "$(cut -d' ' -f2- jobs | sort | uniq -d)"
  expect_equal "node1 node2" "$(cut -d' ' -f1 jobs | sort -u | xargs)"
  diff -r whole/out sliced/out
done
rm board.bdd
expect_status 0 salloc --ntasks=1 make
expect_equal 4 "$(wc -l <started)"
