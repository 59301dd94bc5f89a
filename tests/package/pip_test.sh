#!/usr/bin/env bash
# pip installs the package from a checkout, from a wheel and from a git URL, each into a fresh
# virtual environment. They take the module that is already compiled, unless BDDSTREAM_PIP_AFRESH is set.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

[[ -d $BUILD/python/bddstream ]] || skip "the Python package is not built"
git -C "$ROOT" rev-parse HEAD >/dev/null 2>&1 || skip "the source is no git checkout"

git clone --quiet "$ROOT" checkout
offline=(--quiet --no-index --no-cache-dir)

# installs NAME ARGUMENT...: pip, setuptools and wheel are Debian's.
installs() {
  /usr/bin/python3 -m venv --without-pip --system-site-packages "$1"
  "$1/bin/python" -m pip install "${offline[@]}" "${@:2}"
  expect_output "5 $PWD/$1" "$1/bin/python" -I -c '
import bddstream, pathlib
bdd = bddstream.BDD(memory="32M")
bdd.declare("x", "y", "z")
package = pathlib.Path(bddstream.__file__).parent
assert (package / "py.typed").exists() and (package / "_native.pyi").exists()
print(bdd.add_expr("x & y | ~z").count(), package.parents[3])'
}

# A cmake that configures for real and knows the target, but copies the module in place of compiling.
skip_compiling() {
  mkdir shim
  cat >shim/cmake <<END
#!/bin/sh -e
[ "\$1" = --build ] || exec $(command -v cmake) "\$@"
$(command -v cmake) --build "\$2" --target help | grep -w "\$4"
mkdir -p "\$2/python/bddstream"
cp "$BUILD"/python/bddstream/_native.*.so "\$2/python/bddstream"
END
  chmod +x shim/cmake
  PATH=$PWD/shim:$PATH
}

# As users do it: with pip's own isolation, and here in the folder of a try that failed to configure.
temp=checkout/build/temp.$(/usr/bin/python3 -c '
import sys, sysconfig
print(sysconfig.get_platform(), sys.implementation.cache_tag, sep="-")')
mkdir -p "$temp" && touch "$temp/CMakeCache.txt"
unset BDDSTREAM_BUILD
(
  [[ -n ${BDDSTREAM_PIP_AFRESH:-} ]] || skip_compiling
  installs from-checkout --find-links /usr/share/python-wheels ./checkout
)
grep -q "^Python3_EXECUTABLE.*=$PWD/from-checkout/bin/python" "$temp/CMakeCache.txt"

[[ -n ${BDDSTREAM_PIP_AFRESH:-} ]] || export BDDSTREAM_BUILD=$BUILD
offline+=(--no-build-isolation)
/usr/bin/python3 -m pip wheel "${offline[@]}" --wheel-dir wheels ./checkout
installs from-wheel wheels/bddstream-*.whl
installs from-git "git+file://$PWD/checkout"
