# shellcheck shell=bash
# Tools that come from cargo, conda-forge, npm and pip. They go into the cache or node_modules, never into the system.
: "${cache:?}" "${tools:?}"

cargo_deny_version=0.19.0
cargo_leptos_version=0.3.11
leptosfmt_version=0.1.33
python_tools=$tools/python/bin

# need_crate PROGRAM CRATE VERSION [ARGUMENT...]
need_crate() {
  local program=$1 crate=$2 version=$3
  shift 3
  [[ $("$program" --version 2>/dev/null) == *" $version" ]] && return
  say "Compiling $crate $version, once; this takes some minutes"
  # Optimising these tools would cost far more time than it saves.
  CARGO_TARGET_DIR=$cache/tool-build CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0 \
    cargo install --root "$tools" --debug --force "$crate" --version "$version" "$@"
}

need_node_packages() {
  have npm || die "Paidup's stylesheet and tests need Node.js 20.19 or newer, with npm: https://nodejs.org"
  node -e 'const [major, minor] = process.versions.node.split("."); process.exit(+(major * 100 + +minor < 2019))' ||
    die "Node.js $(node --version) is too old; install 20.19 or newer."
  if [[ package-lock.json -nt node_modules/.package-lock.json ]]; then
    say "Installing the npm packages"
    npm ci --include=dev --ignore-scripts --no-audit --no-fund
  fi
}

need_wasm_bindgen() {
  # The program must be the very version of the library, and does not build with its own lock file.
  need_crate wasm-bindgen wasm-bindgen-cli \
    "$(awk -F '"' 'found { print $2; exit } /^name = "wasm-bindgen"/ { found = 1 }' Cargo.lock)" --bin wasm-bindgen
}

need_site_tools() {
  need_rust
  need_node_packages
  need_wasm_bindgen
  need_crate cargo-leptos cargo-leptos "$cargo_leptos_version" --locked --features no_downloads
}

need_cargo_deny() {
  [[ $(cargo-deny --version 2>/dev/null) == *" $cargo_deny_version" ]] && return
  # conda-forge has it prebuilt.
  if have micromamba && micromamba create --yes --quiet --prefix "$tools/cargo-deny" --override-channels \
    --channel conda-forge "cargo-deny=$cargo_deny_version"; then
    ln -sf "$tools/cargo-deny/bin/cargo-deny" "$tools/bin/cargo-deny"
  fi
  need_crate cargo-deny cargo-deny "$cargo_deny_version" --locked
}

need_formatters() {
  need_rust
  need_node_packages
  if ! { cargo fmt --version && cargo clippy --version; } >/dev/null 2>&1; then
    say "Adding rustfmt and clippy"
    try_rustup component add rustfmt clippy
  fi
  need_crate leptosfmt leptosfmt "$leptosfmt_version" --locked
}

need_python_tools() {
  local requirements=clients/python/requirements-dev.txt
  cmp -s "$requirements" "$tools/python/installed.txt" && "$python_tools/python" -c '' 2>/dev/null && return
  python3 -c 'import ensurepip' 2>/dev/null || install_package python3-venv python
  python3 -c 'import sys; sys.exit(sys.version_info < (3, 10))' ||
    die "$(python3 --version) is too old for the Python client; install 3.10 or newer."
  say "Installing the Python tools"
  python3 -m venv --clear "$tools/python"
  "$python_tools/pip" install --quiet --disable-pip-version-check --requirement "$requirements"
  cp "$requirements" "$tools/python/installed.txt"
}

# Leaves a `chromium` on PATH.
need_chromium() {
  chromium --version >/dev/null 2>&1 && return
  if is_debian; then
    apt_install chromium fonts-liberation
    return
  fi
  local browser
  if ! browser=$(command -v google-chrome || command -v chromium-browser); then
    need_node_packages
    say "Downloading Playwright's Chromium"
    playwright install --with-deps --no-shell chromium
    browser=$(node -p 'require("@playwright/test").chromium.executablePath()')
  fi
  # Not a link: on macOS the browser finds its libraries by the path it was started from.
  printf '#!/usr/bin/env bash\nexec %q "$@"\n' "$browser" >"$tools/bin/chromium"
  chmod +x "$tools/bin/chromium"
}

# From another directory, because cargo-leptos stops at a .env that Paidup reads well, such as one with a byte-order mark.
cargo_leptos() {
  local manifest=$PWD/Cargo.toml
  (cd scripts && exec cargo leptos --manifest-path "$manifest" "$@")
}
