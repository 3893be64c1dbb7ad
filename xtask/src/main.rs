//! Set-up, build, run, test, bench and package.
fn main() {}
