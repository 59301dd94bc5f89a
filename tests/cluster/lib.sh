# shellcheck shell=bash
# Sourced by the tests that start real servers. Such a test runs in namespaces of its own: its
# network is a private loopback, and when it ends the kernel stops every process that it started.

if [[ -z ${BDDSTREAM_ISOLATED:-} ]]; then
  if ((EUID != 0)); then
    echo "skipped: only root can start the servers"
    exit 77
  fi
  BDDSTREAM_ISOLATED=1 exec unshare --net --uts --pid --mount-proc --fork --kill-child bash "$0"
fi

# shellcheck source=tests/support/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/../support/lib.sh"
export HOME=$SCRATCH PATH=$PATH:/usr/sbin:/sbin
mount -t tmpfs tmpfs /run
hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo # With 127.0.0.1 alone, the resolver finds no address of use.
cp "$ROOT/examples/Makefile.templates" .

# start_hosts NAME...: an sshd for each, whose sessions start in hosts/NAME and have that as their
# home. While hosts/NAME/hold exists, a session gets only that many bytes of its input, and then
# writes the process IDs of its sshd and itself to hosts/NAME/held. Sets RSH to reach them.
start_hosts() {
  local name address=10
  mkdir -p /run/sshd hosts
  ssh-keygen -q -t ed25519 -N '' -f hosts/host_key
  ssh-keygen -q -t ed25519 -N '' -f hosts/user_key
  echo "* $(<hosts/host_key.pub)" >hosts/known
  cat >hosts/session <<END
export HOME=$SCRATCH/hosts/\$1 PATH="$PATH"
cd && echo "\$SSH_ORIGINAL_COMMAND" >>commands
[ -e hold ] || exec sh -c "\$SSH_ORIGINAL_COMMAND"
mkfifo input.\$\$
exec 3<&0
{ head -c "\$(cat hold)" <&3; echo \$PPID \$\$ >held; exec sleep 600; } >input.\$\$ 2>/dev/null &
exec sh -c "\$SSH_ORIGINAL_COMMAND" <input.\$\$ 3<&-
END
  for name in "$@"; do
    mkdir "hosts/$name"
    address=$((address + 1))
    /usr/sbin/sshd -f /dev/null -E "$SCRATCH/hosts/$name.log" -h "$SCRATCH/hosts/host_key" \
      -o "ListenAddress 127.0.0.$address" -o "PidFile $SCRATCH/hosts/$name.pid" \
      -o "AuthorizedKeysFile $SCRATCH/hosts/user_key.pub" -o 'StrictModes no' -o 'UsePAM no' \
      -o 'PasswordAuthentication no' -o 'PermitUserRC no' -o "SetEnv HOME=$SCRATCH/hosts/$name" \
      -o "ForceCommand exec sh $SCRATCH/hosts/session $name"
    wait_until test -s "hosts/$name.pid"
    printf 'Host %s\n  HostName 127.0.0.%s\n' "$name" "$address" >>hosts/config
  done
  cat >>hosts/config <<END
Host *
  IdentityFile $SCRATCH/hosts/user_key
  UserKnownHostsFile $SCRATCH/hosts/known
  IdentityAgent none
  KexAlgorithms curve25519-sha256
  BatchMode yes
END
  # shellcheck disable=SC2034
  RSH="ssh -F $SCRATCH/hosts/config"
}

# Makes ./worker, a bddexpr -f that logs each slice to ./started, and stalls on a slice I/N while
# ./stall-I exists, with its process ID in ./stalled.
make_worker() {
  cat >worker <<END
#!/bin/sh
echo "\$3" >>"$SCRATCH/started"
if [ -e "$SCRATCH/stall-\${3%/*}" ]; then
  echo \$\$ >"$SCRATCH/stalled"
  exec sleep 600
fi
exec bddexpr -f "\$@"
END
  chmod +x worker
}

# expect_failure PID FILE: the make that is running with this ID fails, and leaves no FILE.
expect_failure() {
  if wait "$1"; then fail "make succeeded: $(<make.log)"; fi
  [[ ! -e $2 ]] || fail "the failed make left $2"
}
