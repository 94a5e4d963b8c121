//! Chooses the directory whose files the binary embeds: `PAIDUP_SITE_DIR`, or else an empty one.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=PAIDUP_SITE_DIR");
    let named = env::var_os("PAIDUP_SITE_DIR").filter(|dir| !dir.is_empty()).map(PathBuf::from);
    if let Some(dir) = &named {
        // A debug build reads the files at run time, so it only needs the directory to exist.
        if env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_none() || !dir.is_dir() {
            println!("cargo::rerun-if-changed={}", dir.display());
        }
    }
    let site = match named.filter(|dir| dir.is_dir()) {
        Some(dir) => std::path::absolute(dir)?,
        None => {
            let empty = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default()).join("no-site");
            fs::create_dir_all(&empty)?;
            empty
        }
    };
    println!("cargo::rustc-env=PAIDUP_EMBEDDED_SITE={}", site.display());
    Ok(())
}
