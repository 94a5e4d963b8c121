# shellcheck shell=bash
# Sourced first by every script: where things live, and the helpers that install them.
# These scripts keep to bash 3.2, which is what macOS has.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cd "$root"

cache=${PAIDUP_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/paidup}
[[ $cache == /* ]] || cache=$root/$cache
tools=$cache/tools

export CARGO_TARGET_DIR=$cache/target
export PAIDUP_SITE_DIR=$cache/site/debug
export PATH=$tools/bin:$root/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin:/usr/sbin
mkdir -p "$tools/bin" "$CARGO_TARGET_DIR" "$PAIDUP_SITE_DIR"

say() { printf '==> %s\n' "$*" >&2; }
have() { command -v "$1" >/dev/null; }
die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

source scripts/lib/system.sh
source scripts/lib/rust.sh
source scripts/lib/tools.sh
