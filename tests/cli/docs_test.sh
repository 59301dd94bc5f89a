#!/usr/bin/env bash
# The commands that the manual shows print what it says they do.
# shellcheck source=tests/support/lib.sh
source "$(dirname "$0")/../support/lib.sh"

run_page() {
  local folder
  folder=$(mktemp -d -p "$SCRATCH")
  cp -r "$ROOT/examples" "$folder"
  (cd "$folder" && python3 "$ROOT/tests/support/run_page.py" "$1")
}

# The runner itself can fail.
# shellcheck disable=SC2016
for page in '$ echo a\nb' '$ false' '```\n[a](missing.md)\n```' '```\n[a](#missing)\n```'; do
  # shellcheck disable=SC2016
  printf '```console\n%b\n```\n' "$page" >wrong.md
  expect_status 1 run_page "$PWD/wrong.md"
done

status=0
while read -r page; do
  run_page "$page" || status=1
done < <(find "$ROOT"/{README.md,bench,docs,examples,grammar} -name '*.md')
((status == 0)) || fail "the pages above are wrong"

for command in "$BUILD"/bin/*; do
  name=${command##*/}
  grep -qF "(commands/$name.md)" "$ROOT/docs/commands.md" || fail "docs/commands.md lacks $name"
done
