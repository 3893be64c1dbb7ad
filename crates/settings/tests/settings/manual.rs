//! Keeps the option tables in `docs/settings.md` equal to the declarations.

use std::fmt::Write;
use std::{env, fs};

use speclens_settings::{Group, Reach};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/settings.md");
const MARKER: &str = "<!-- The rest is generated: UPDATE_DOCS=1 cargo test -p speclens-settings -->\n";

#[test]
fn the_manual_lists_the_declared_options() {
    let manual = fs::read_to_string(PATH).unwrap();
    let (prose, tables) = manual.split_once(MARKER).unwrap();
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(PATH, format!("{prose}{MARKER}{}", expected_tables())).unwrap();
    } else {
        assert_eq!(tables, expected_tables(), "run again with UPDATE_DOCS=1");
    }
}

#[test]
fn the_example_in_the_manual_imports_cleanly() {
    let manual = fs::read_to_string(PATH).unwrap();
    let example = manual.split_once("```yaml\n").unwrap().1.split_once("```").unwrap().0;
    assert_eq!(speclens_settings::Settings::default().import(example).unwrap().notes, []);
}

fn expected_tables() -> String {
    let mut tables = String::new();
    for group in Group::ALL {
        writeln!(tables, "\n### {}\n", group.title()).unwrap();
        tables += "| Option | Value | Default | Effect | Docker variable | Also set by |\n|---|---|---|---|---|---|\n";
        for option in group.declarations() {
            let cells = [
                format!("`{}`{}", option.name, if option.secret { " (secret)" } else { "" }),
                option.kind.expectation(),
                format!("`{}`", option.default.replace(',', ", ")),
                option.description.to_owned(),
                option.docker.map(|name| format!("`{name}`")).unwrap_or_default(),
                match option.reach {
                    Reach::Settings => String::new(),
                    Reach::ConfigUrl => "`configUrl`".to_owned(),
                    Reach::Query if option.name == "configUrl" => "query".to_owned(),
                    Reach::Query => "`configUrl`, query".to_owned(),
                },
            ];
            writeln!(tables, "| {} |", cells.join(" | ")).unwrap();
        }
    }
    tables
}
