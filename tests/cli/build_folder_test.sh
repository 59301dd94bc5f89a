#!/usr/bin/env bash
# The build folder: its Makefile, and what survives interruptions, rivals and odd names.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

"$ROOT/examples/multiplier/multiplier.sh" 5 >mult.bench
"$ROOT/examples/multiplier/multiplier.sh" 3 >small.bench
build=(bddbuild mult.bench --order input)
"${build[@]}" -o whole

is_whole() { diff -r whole/out "$1/out" || fail "$1 holds other streams than the plain build"; }

# A prefix for --run-with that logs its jobs, and does what the file `action` says at job 20.
cat >prefix <<EOF
#!/bin/bash
echo "\$*" >>"$SCRATCH/jobs.log"
ls work | grep -c 'bdd\$' >>"$SCRATCH/kept"
if [[ \$(wc -l <"$SCRATCH/jobs.log") == 20 ]]; then source "$SCRATCH/action"; fi
exec "\$@"
EOF
chmod +x prefix
watched=("${build[@]}" --nodes 0 -j 1 --run-with "$SCRATCH/prefix")

# The folder can be moved, and make needs no help to find the commands.
"${build[@]}" --nodes 0 --no-make -q -o planned
[[ -z $(ls planned/out) ]] || fail "--no-make made results"
mv planned "moved \$folder #1"
(cd "moved \$folder #1" && PATH=/usr/bin:/bin make -j3 >/dev/null)
is_whole "moved \$folder #1"

# A missing result is made again, though the intermediates are gone.
rm "moved \$folder #1/out/6.bdd" whole/out/3.bdd
make -C "moved \$folder #1" >/dev/null
make -C whole >/dev/null
is_whole "moved \$folder #1"

# A failed job is reported, and the next run does only what is left.
echo 'echo "[1/3] the node is down" >&2; exit 1' >action
expect_error "the node is down" "${watched[@]}" -o failed
expect_status 0 "${watched[@]}" -o failed
is_whole failed
expect_equal 1 "$(sort jobs.log | uniq -d | wc -l)"
(($(sort -n kept | tail -1) < $(wc -l <jobs.log) / 2)) || fail "intermediates are kept too long"

# An interrupted job leaves a partial stream, which must not pass for a result.
expect_status 3 "${build[@]}" --nodes 0 --limit 600 -o limited
for file in limited/out/*; do cmp "$file" "whole/out/${file##*/}"; done
expect_status 0 "${build[@]}" --nodes 0 -o limited
is_whole limited
expect_status 3 "${build[@]}" --limit 600 -o limited
[[ ! -e limited/out/7.bdd ]] || fail "a partial stream is among the results"

# A sweep that was stopped goes on with the results that are missing, and touches no others.
expect_status 3 "${build[@]}" --method sweep --limit 600 -o swept
first=$(stat -c %i swept/out/1.bdd)
expect_status 0 "${build[@]}" --method sweep -o swept
expect_equal "$first" "$(stat -c %i swept/out/1.bdd)"
is_whole swept

rm jobs.log
echo 'exec sleep 60' >action
expect_status 3 "${watched[@]}" --timeout 2 -o late
expect_status 0 make -C late RUN=
is_whole late

# SIGTERM to bddbuild alone ends make and its jobs too, or they would keep the folder locked.
rm -f jobs.log
echo "kill \$(<$SCRATCH/pid); exec sleep 20" >action
(echo $BASHPID >pid && exec "${watched[@]}" -q -o ended) &
expect_status 143 wait $!
expect_status 0 "${watched[@]}" -o ended
is_whole ended

# kill -9 of every process, at any moment. timeout may return while one is still in a system call;
# the pipe ends only when all are gone.
kill_after() { (timeout -s KILL "$@" || true) 2>&1 | cat >/dev/null; }
for way in "--nodes 100" "--slices 6" "--method sweep"; do
  for moment in 0.005 0.015 0.03 0.06 0.1; do
    rm -rf killed
    # shellcheck disable=SC2086 # $way is an option and its value.
    kill_after $moment "${build[@]}" $way -q -o killed
    [[ -e killed/Makefile ]] || continue
    kill_after $moment make -j2 -C killed
    expect_status 0 make -j2 -C killed
    is_whole killed
  done
done

# make is ended just after a step has deleted its operands, and must leave the step's target.
mkdir shims
cat >shims/rm <<EOF
#!/bin/bash
/bin/rm "\$@" && kill "\$(<"$SCRATCH/pid")" && exec sleep 0.2
EOF
chmod +x shims/rm
for way in "--nodes 0" "--slices 6"; do
  # shellcheck disable=SC2086
  "${build[@]}" $way -q --no-make -o precious
  # shellcheck disable=SC2016
  PATH=$SCRATCH/shims:$PATH expect_status 143 \
    bash -c 'echo $$ >pid; exec make -C precious BDDBUILD_LOCKED=1'
  expect_status 0 make -C precious
  is_whole precious
done

# Two builds in one folder: the second is refused, whether it is bddbuild or make.
exec 8>>whole/build.lock
flock 8
make -C whole >make.log 2>&1 8>&- &
expect_error "another build is using" bddbuild small.bench -o whole 8>&-
wait $! && fail "make ran in a locked folder"
grep -q "another build is using" make.log
exec 8>&-

# Results of another circuit or order are never reused, and other people's files are left alone.
bddbuild mult.bench --order reverse --nodes 0 -q -o reused
mkdir reused/work
echo mine | tee reused/notes.txt reused/out/mine.bdd reused/work/notes.bdd >/dev/null
"${build[@]}" --nodes 0 -q -o reused
rm reused/out/mine.bdd reused/notes.txt reused/work/notes.bdd
is_whole reused
bddbuild small.bench -o reused
expect_equal 6 "$(find reused/out -type f | wc -l)"
for file in Makefile build.txt outputs.tsv out/2.bdd; do
  rm -rf taken
  mkdir -p taken/out
  echo mine >taken/$file
  expect_error "$file: bddbuild did not make this" bddbuild small.bench -o taken
  expect_equal mine "$(<taken/$file)"
done
sed -i '1s/1$/2/' reused/build.txt
expect_error "later version" bddbuild small.bench -o reused

# A file that cannot grow, as on a full disk.
(
  ulimit -f 16
  "$ROOT/examples/multiplier/multiplier.sh" 8 | expect_error "cannot write" bddbuild --order input -o full
)
for file in full/out/*; do expect_status 0 bddstat "$file"; done

# Names stay text.
cat >names.blif <<'EOF'
.model odd
.inputs $(shell>pwned) a;touch`id`
.outputs ../../up é%:*
.names $(shell>pwned) a;touch`id` ../../up
11 1
.names ../../up é%:*
0 1
EOF
bddbuild names.blif --nodes 0 -q -o names --run-with "env 'A=\$b #c\\'"
expect_equal $'../../up\né%:*' "$(cut -f2 names/outputs.tsv)"
expect_output 3 bddcount names/out/2.bdd
! grep -E 'pwned|touch|/up' names/Makefile || fail "a name reached the Makefile"

# A folder of format 1, stopped half-way, is finished by this version and can be built over.
cp -r "$ROOT/tests/fixtures/build-folder-1" old
expect_status 0 make -C old
expect_equal "16 24 28 22 15 6" "$(for i in {1..6}; do bddcount "old/out/$i.bdd"; done | xargs)"
expect_status 0 "${build[@]}" -o old
is_whole old
