#!/usr/bin/env bash
# pip installs the package from a checkout, from a wheel and from a git URL, each into a fresh
# virtual environment. To be quick they share the build folder, unless BDDSTREAM_PIP_AFRESH is set.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

[[ -d $BUILD/python/bddstream ]] || skip "the Python package is not built"
git -C "$ROOT" rev-parse HEAD >/dev/null 2>&1 || skip "the source is no git checkout"
export BDDSTREAM_BUILD=$BUILD
[[ -z ${BDDSTREAM_PIP_AFRESH:-} ]] || unset BDDSTREAM_BUILD

git clone --quiet "$ROOT" checkout
offline=(--quiet --no-index --no-build-isolation --no-cache-dir)

# installs NAME SOURCE: pip, setuptools and wheel are the system's.
installs() {
  /usr/bin/python3 -m venv --without-pip --system-site-packages "$1"
  "$1/bin/python" -m pip install "${offline[@]}" "$2"
  expect_output "5 $PWD/$1" "$1/bin/python" -I -c '
import bddstream, pathlib
bdd = bddstream.BDD(memory="32M")
bdd.declare("x", "y", "z")
package = pathlib.Path(bddstream.__file__).parent
assert (package / "py.typed").exists() and (package / "_native.pyi").exists()
print(bdd.add_expr("x & y | ~z").count(), package.parents[3])'
}

installs from-checkout ./checkout
/usr/bin/python3 -m pip wheel "${offline[@]}" --wheel-dir wheels ./checkout
installs from-wheel wheels/bddstream-*.whl
installs from-git "git+file://$PWD/checkout"
