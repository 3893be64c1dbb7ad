//! The popup, the options page and the extension's other pages.
