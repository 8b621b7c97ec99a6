//! A module of `src/` uses only those before it in the table of DESIGN.md, so there are no circles.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The names between backticks in the table under "The layers", in order.
fn documented_order() -> Vec<String> {
    let design = fs::read_to_string(root().join("DESIGN.md")).unwrap();
    let section = design.split("## ").find(|section| section.starts_with("The layers")).unwrap();
    let rows = section.lines().filter(|line| line.starts_with('|'));
    rows.flat_map(|row| row.split('`').skip(1).step_by(2)).map(str::to_owned).collect()
}

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

fn code(path: &Path) -> String {
    fs::read_to_string(path).unwrap().lines().filter(|line| !line.trim_start().starts_with("//")).collect()
}

fn first_word(text: &str) -> String {
    text.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()
}

/// The first segment of each path in what follows a `::`, be it one path or a group in braces.
fn first_segments(text: &str) -> Vec<String> {
    if !text.starts_with('{') {
        return vec![first_word(text)];
    }
    let (mut segments, mut depth) = (Vec::new(), 0);
    for (at, c) in text.char_indices() {
        depth += i32::from(c == '{') - i32::from(c == '}');
        match depth {
            0 => break,
            1 if at == 0 || c == ',' => segments.push(first_word(&text[at + 1..])),
            _ => {}
        }
    }
    segments.into_iter().filter(|segment| !segment.is_empty()).collect()
}

/// The module of each name that the crate's root exports.
fn exported_names() -> BTreeMap<String, String> {
    let library = code(&root().join("src/lib.rs"));
    let exports = library.split("pub use ").skip(1).filter_map(|rest| rest.split_once("::"));
    let own = exports.filter(|(module, _)| *module != "crate");
    own.flat_map(|(module, names)| first_segments(names).into_iter().map(|name| (name, module.to_owned()))).collect()
}

#[test]
fn each_module_uses_only_those_before_it() {
    let (order, exported, source) = (documented_order(), exported_names(), root().join("src"));
    let rank = |module: &str| order.iter().position(|known| known == module);
    let (mut count, mut faults) = (0, Vec::new());
    for path in
        sources(&source).into_iter().filter(|path| !path.starts_with(source.join("bin")) && !path.ends_with("lib.rs"))
    {
        let relative = path.strip_prefix(&source).unwrap();
        let module = first_word(relative.to_str().unwrap());
        let own = rank(&module).unwrap_or_else(|| panic!("DESIGN.md does not list {module}"));
        let depth = relative.components().count() - usize::from(path.ends_with("mod.rs"));
        let code =
            code(&path).replace(&"super::".repeat(depth + usize::from(code(&path).contains("mod tests"))), "crate::");
        for name in code.split("crate::").skip(1).flat_map(first_segments) {
            count += 1;
            if rank(exported.get(&name).unwrap_or(&name)).is_some_and(|used| used > own) {
                faults.push(format!("{} uses {name}", relative.display()));
            }
        }
    }
    assert!(count > 500 && faults.is_empty(), "{count} uses; against the order: {faults:#?}");
}
