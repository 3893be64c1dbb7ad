//! `cargo xtask package`: a zip for each store.

use std::io::Write;

use flate2::Compression;
use flate2::write::DeflateEncoder;
use rawzip::time::UtcDateTime;
use rawzip::{CompressionMethod, ZipArchiveWriter};

use crate::build::{self, Profile};
use crate::files::{self, Tree};
use crate::process::{CommandExt, command};
use crate::project::{self, VERSION};
use crate::{Result, notices, test};

/// 1980-01-01, the earliest that a zip can hold. A fixed time makes the same files give the same bytes.
const FILE_TIME: i64 = 315_532_800;

pub fn run() -> Result {
    build::extension(Profile::Release)?;
    test::web_ext_lint(&project::dist().join("firefox"))?;

    let mut legal = Tree::from([("THIRD-PARTY-NOTICES.txt".into(), notices::text()?.into_bytes())]);
    for name in ["LICENSE-APACHE", "LICENSE-MIT"] {
        legal.insert(name.into(), files::read(&project::root().join(name))?);
    }
    for browser in project::BROWSERS {
        let mut tree = files::read_tree(&project::dist().join(browser), "")?;
        tree.extend(legal.clone());
        save(browser, &tree)?;
    }
    // Firefox's store asks for the source of compiled code.
    if project::root().join(".git").exists() {
        save("source", &tracked_files()?)?;
    }
    Ok(())
}

fn save(kind: &str, tree: &Tree) -> Result {
    let name = format!("packages/speclens-{VERSION}-{kind}.zip");
    let archive = zip(tree)?;
    files::write(&project::dist().join(&name), &archive)?;
    println!("Wrote dist/{name} ({} KB)", archive.len() / 1000);
    Ok(())
}

fn tracked_files() -> Result<Tree> {
    let names = command("git").args(["ls-files", "-z"]).read()?;
    names.split_terminator('\0').map(|name| Ok((name.into(), files::read(&project::root().join(name))?))).collect()
}

fn zip(tree: &Tree) -> Result<Vec<u8>> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for (name, contents) in tree {
        let (mut entry, checksum) = archive
            .new_file(name.as_str())
            .compression_method(CompressionMethod::DEFLATE)
            .last_modified(UtcDateTime::from_unix(FILE_TIME))
            .unix_permissions(0o100_644)
            .start()?;
        let mut writer = checksum.wrap(DeflateEncoder::new(&mut entry, Compression::best()));
        writer.write_all(contents)?;
        let (encoder, descriptor) = writer.finish()?;
        encoder.finish()?;
        entry.finish(descriptor)?;
    }
    Ok(archive.finish()?)
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn a_zip_reads_back_as_its_files() {
        let tree = Tree::from([("empty".into(), vec![]), ("wasm/a.js".into(), b"export {};".repeat(100))]);
        let archive = rawzip::ZipArchive::from_slice(zip(&tree).unwrap()).unwrap();
        let mut read_back = Tree::new();
        for header in archive.entries().map(|header| header.unwrap()) {
            let entry = archive.get_entry(header.wayfinder()).unwrap();
            let mut contents = Vec::new();
            entry.verifying_reader(flate2::read::DeflateDecoder::new(entry.data())).read_to_end(&mut contents).unwrap();
            read_back.insert(header.file_path().try_normalize().unwrap().as_ref().to_owned(), contents);
        }
        assert_eq!(read_back, tree);
    }
}
