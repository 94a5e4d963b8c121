//! Prepares the files that the binary embeds, and its allocator's options.

use std::{env, fs, io, path::PathBuf};

fn main() -> io::Result<()> {
    unpack_swagger_ui()?;
    configure_jemalloc()?;
    choose_site()
}

/// All threads share one arena, so what a large account took on one serves the next, and soon goes back.
/// jemalloc reads this from a C global, which Rust can't export without `unsafe`. Its name depends on the platform.
fn configure_jemalloc() -> io::Result<()> {
    const OPTIONS: &str = "narenas:1,dirty_decay_ms:500,tcache_max:16384";
    let source = out_dir().join("malloc_conf.c");
    fs::write(&source, format!("const char *malloc_conf = {OPTIONS:?}, *_rjem_malloc_conf = {OPTIONS:?};\n"))?;
    cc::Build::new().file(source).link_lib_modifier("+whole-archive").compile("malloc_conf");
    Ok(())
}

/// From a crate, so that a build needs neither Node.js nor a download.
fn unpack_swagger_ui() -> io::Result<()> {
    let mut archive = zip::ZipArchive::new(io::Cursor::new(utoipa_swagger_ui_vendored::SWAGGER_UI_VENDORED))?;
    for index in 0..archive.len() {
        let mut file = archive.by_index(index)?;
        let path = file.enclosed_name().unwrap_or_default();
        for name in ["swagger-ui.css", "swagger-ui-bundle.js"] {
            if path.ends_with(format!("dist/{name}")) {
                io::copy(&mut file, &mut fs::File::create(out_dir().join(name))?)?;
            }
        }
    }
    Ok(())
}

fn out_dir() -> PathBuf {
    env::var_os("OUT_DIR").unwrap_or_default().into()
}

/// `PAIDUP_SITE_DIR`, or else an empty directory.
fn choose_site() -> io::Result<()> {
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
            let empty = out_dir().join("no-site");
            fs::create_dir_all(&empty)?;
            empty
        }
    };
    println!("cargo::rustc-env=PAIDUP_EMBEDDED_SITE={}", site.display());
    Ok(())
}
