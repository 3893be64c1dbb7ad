//! The extension as a product: its entry points, and its host. No other layer may name `chrome.*`.

mod configure;
mod crash;
mod docs_page;
mod host;
mod in_page;
mod instance;
mod own_origin;
mod page;
mod records;
mod restart;
mod start;
