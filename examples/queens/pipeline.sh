#!/bin/bash
# Counts the solutions of N queens as Minato and Ishihara did: by a pipeline with one AND filter for
# each row. Further arguments, such as --memory 64M, go to every stage.
set -euo pipefail

n=${1:?usage: pipeline.sh N [OPTION]...}
shift
options=(--binary "$@")

row() { "$(dirname "$0")/queens.sh" row "$n" "$1" | bddexpr -f - "${options[@]}"; }

rows_up_to() {
  if (($1 <= 1)); then
    row "$1"
  else
    rows_up_to $(($1 - 1)) | bddstrm and - <(row "$1") "${options[@]}"
  fi
}

rows_up_to "$n" | bddcount
