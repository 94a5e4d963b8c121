//! No import runs upward, and only stores write SQL.

use std::{fs, path::Path};

/// The text of each Rust file under `path`, without comments, by its name.
fn sources(path: &Path) -> Vec<(String, String)> {
    if path.is_dir() {
        return fs::read_dir(path).unwrap().flat_map(|entry| sources(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    vec![(path.display().to_string(), text.lines().filter(|line| !line.trim().starts_with("//")).collect())]
}

#[test]
fn each_floor_uses_only_those_below() {
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut checked = 0;
    for entry in fs::read_dir(source).unwrap().map(Result::unwrap) {
        let forbidden: &[&str] = match entry.file_name().to_str().unwrap() {
            "lib.rs" => continue,
            "operations" => &["sql(", "Rows::new("],
            "projections" => &["sql(", "Rows::new(", "operations::", "Engine"],
            "stores" => &["operations::", "Engine", "projections::", "&Context"],
            _ => &["operations::", "Engine", "projections::", "stores::"],
        };
        for (name, text) in sources(&entry.path()) {
            // base64 has a trait of that name.
            let text = text.replace("Engine as _", "");
            assert_eq!(forbidden.iter().find(|word| text.contains(**word)), None, "in {name}");
            checked += 1;
        }
    }
    assert!(checked > 50);
}
