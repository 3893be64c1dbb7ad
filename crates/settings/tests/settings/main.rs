//! The crate through its public interface. One binary, so that it links once.

#![cfg(test)]

mod checking;
mod exporting;
mod importing;
mod manual;
mod patterns;
mod resolving;

use speclens_settings::Settings;

fn settings(file: &str) -> Settings {
    Settings::default().import(file).unwrap().settings
}
