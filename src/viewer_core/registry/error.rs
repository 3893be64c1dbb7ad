//! What went wrong in a plugin.

use std::fmt;

use serde::{Deserialize, Serialize};

pub type Outcome<T> = Result<T, PluginError>;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct PluginError {
    pub message: String,
    /// The script plugin in which it happened.
    pub plugin: Option<String>,
    /// In that plugin's source.
    pub line: Option<u32>,
}

impl PluginError {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), plugin: None, line: None }
    }
}

impl From<String> for PluginError {
    fn from(message: String) -> Self {
        Self::new(message)
    }
}

impl fmt::Display for PluginError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)?;
        if let Some(line) = self.line {
            write!(formatter, " (line {line})")?;
        }
        Ok(())
    }
}
