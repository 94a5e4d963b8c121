# shellcheck shell=bash
# Chooses a Rust toolchain that can build both the server and the WASM.

wasm=wasm32-unknown-unknown
rust_minor=$(sed -n 's/^channel = "1\.\([0-9]*\).*/\1/p' rust-toolchain.toml)

rust_is_recent() {
  local minor
  minor=$(rustc -V 2>/dev/null | cut -d. -f2) && ((minor >= rust_minor))
}

rust_has_wasm() { compgen -G "$(rustc --print target-libdir --target "$wasm")/libstd-*.rlib" >/dev/null; }

# Looking for a toolchain must not start a download.
rust_is_ready() { RUSTUP_AUTO_INSTALL=0 rust_is_recent && rust_has_wasm; }

# Gives up soon where rustup's server is out of reach.
try_rustup() { RUSTUP_MAX_RETRIES=1 RUSTUP_DOWNLOAD_TIMEOUT=30 rustup "$@"; }

use_if_ready() { RUSTUP_TOOLCHAIN=$1 rust_is_ready && export RUSTUP_TOOLCHAIN=$1; }

choose_toolchain() {
  rust_is_ready && return
  have rustup || die "Paidup builds with Rust 1.$rust_minor or newer and its $wasm target. Install rustup: https://rustup.rs"

  # It is there only if an earlier download failed.
  use_if_ready debian && return

  say "Installing Rust 1.$rust_minor beside your default toolchain"
  try_rustup toolchain install "1.$rust_minor" --no-self-update --profile minimal --target "$wasm" \
    --component clippy,rustfmt && use_if_ready "1.$rust_minor" && return
  use_if_ready "$(RUSTUP_AUTO_INSTALL=0 rustup default 2>/dev/null | cut -d ' ' -f 1)" && return

  is_debian || die "rustup could not download Rust 1.$rust_minor with its $wasm target. Check the network."
  say "rustup could not download it; using Debian's Rust instead"
  scripts/debian-rust
  use_if_ready debian || die "Debian's Rust is older than 1.$rust_minor."
}

# Checkouts share one target directory, and cargo goes by file times, so it could take another's build for this one's.
claim_target_dir() {
  local marker=$CARGO_TARGET_DIR/checkout
  if [[ -f $marker && $(<"$marker") != "$PWD" ]]; then
    find . \( -name node_modules -o -name target -o -name .git \) -prune -o -name '*.rs' -exec touch {} +
  fi
  echo "$PWD" >"$marker"
}

need_rust() {
  choose_toolchain
  claim_target_dir
}

host_target() { rustc -vV | sed -n 's/^host: //p'; }
