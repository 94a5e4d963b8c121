# shellcheck shell=bash
# Programs that come from the system's package manager.

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

is_debian() { grep -qs '^ID=debian' /etc/os-release; }

apt_install() {
  say "Installing with apt: $*"
  if [[ -z ${apt_is_updated:-} ]]; then
    # One dead source fails the update, and may have nothing to do with these packages.
    as_root apt-get update -qq || say "Some of apt's lists could not be updated"
    apt_is_updated=1
  fi
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=300 "$@"
}

# install_package APT_NAME [BREW_NAME]
install_package() {
  if have apt-get; then
    apt_install "$1"
  elif have brew; then
    say "Installing with Homebrew: ${2:-$1}"
    brew install "${2:-$1}"
  else
    die "Install $1 with your package manager, then run this again."
  fi
}

need_program() { have "$1" || install_package "$1"; }

# Prints the directory of PostgreSQL's server programs, which is seldom on PATH.
postgres_bin() {
  local dir
  for dir in "${PAIDUP_TEST_PG_BIN:-}" "$(pg_config --bindir 2>/dev/null)" \
    /usr/lib/postgresql/*/bin /usr/pgsql-*/bin /{opt/homebrew,usr/local}/opt/postgresql*/bin /usr/bin; do
    if [[ -x $dir/initdb && -x $dir/postgres ]]; then
      echo "$dir"
      return
    fi
  done
  return 1
}

need_postgres() { postgres_bin >/dev/null || install_package postgresql postgresql@17; }
