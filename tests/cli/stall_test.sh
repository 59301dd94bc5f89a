#!/usr/bin/env bash
# A reader that stalls does not keep a stopped command alive, and one that is slow gets a proper end.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"
# shellcheck source=tests/support/commands.sh
source "$ROOT/tests/support/commands.sh"

# fill FIFO: which is open. The first command gives it the size that they all ask for.
fill() {
  bddprime 1 -o "$1"
  dd if=/dev/zero of="$1" bs=4096 oflag=nonblock 2>/dev/null || true
}

# Each case takes most of a second, so they all run at once.
cases=()
start() {
  (mkdir "case${#cases[@]}" && cd "case${#cases[@]}" && ln -s ../*.* . && "$@") &
  cases+=($!)
}

gives_up() {
  expect_status 3 "$@"
  grep -Eq 'time limit; .*(is cut short|did not get its whole copy)' stderr || fail "'$*' said '$(<stderr)'"
}

into_full_pipe() { prefix='timeout 60' run_on "$input" --timeout 0.02 "$@" >../full; }
with_messages() { into_full_pipe --progress 2>../full; }

into_full_socket() {
  python3 - "$@" <<'END'
import contextlib, socket, subprocess, sys
ours, theirs = socket.socketpair()
with contextlib.suppress(BlockingIOError):
    while True:
        theirs.send(bytes(4096), socket.MSG_DONTWAIT)
sys.exit(subprocess.run(sys.argv[1:], stdout=theirs, timeout=60).returncode)
END
}

# For longer than a stalled reader is waited for, this one takes too little to make any room.
slow_reader_gets_the_end() {
  mkfifo slow
  exec 7<>slow
  fill slow
  exec 6<slow
  bddnot <(echo '9 (0?') --timeout 0.02 >&7 2>stderr &
  pid=$! name=bddnot
  exec 7>&-
  for _ in {1..20}; do read -r -n 1 -d '' -u 6 && sleep 0.05; done
  expect_equal '?' "$(tr -d '\0' <&6 | tail -c 2)"
  expect_end 3
}

# The commands that print only when there is a result may be stopped before they have one.
start_command() {
  if [[ $makes == stream ]]; then start gives_up into_full_pipe; fi
  if [[ $makes == text || $makes == report ]] && [[ $name != bddcmp ]]; then
    start expect_status 3 into_full_pipe
  fi
  if [[ $name == bddnot ]]; then
    start gives_up into_full_pipe -o ../full
    start gives_up into_full_pipe -o full.gz
    start expect_status 3 with_messages
  fi
}

make_table_inputs
mkfifo full
exec 8<>full
fill full
ln -s "$PWD/full" full.gz
for_each_command start_command
start gives_up into_full_socket bddprime 1 --timeout 0.02
start slow_reader_gets_the_end
for job in "${cases[@]}"; do wait "$job"; done
