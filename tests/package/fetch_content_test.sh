#!/usr/bin/env bash
# Another project builds the libraries from a git URL, here with Clang.
# shellcheck source=tests/package/lib.sh
source "$(dirname "$0")/lib.sh"

git init --quiet --initial-branch=release repository
git -C repository --work-tree="$ROOT" add .
git -C repository -c user.name=test -c user.email=test@example.org commit --quiet --message=test

check_consumer clang++ -DBDDSTREAM_URL="file://$PWD/repository" -DCMAKE_UNITY_BUILD=ON
[[ ! -e consumer-build/_deps/bddstream-build/bin ]] || fail "the commands were built unasked"
