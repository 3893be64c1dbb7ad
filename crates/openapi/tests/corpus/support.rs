//! Finding and opening the corpus's files.

use std::{
    path::{Path, PathBuf},
    sync::OnceLock,
};

use speclens_openapi::{Document, Outline, Spec, decode::decode};
use url::Url;

/// Every file below `folder` of the corpus, sorted.
pub fn files(folder: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut pending = vec![path_of(folder)];
    while let Some(path) = pending.pop() {
        match path.read_dir() {
            Ok(entries) => pending.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) => files.push(path),
        }
    }
    assert!(!files.is_empty(), "the corpus has no files in {folder}");
    files.sort();
    files
}

/// The part of `path` below `folder` of the corpus, with `/` as the separator on every system.
pub fn name_within(folder: &str, path: &Path) -> String {
    path.strip_prefix(path_of(folder)).unwrap().to_string_lossy().replace('\\', "/")
}

fn path_of(folder: &str) -> PathBuf {
    let corpus = std::env::var_os("SPECLENS_CORPUS").expect("SPECLENS_CORPUS is not set");
    let path = Path::new(&corpus).join(folder);
    path.canonicalize().unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn read(path: &Path) -> Document {
    Document::parse(decode(std::fs::read(path).unwrap()).0, Url::from_file_path(path).unwrap())
}

/// The spec at `path` with all the local files it refers to. `None` if the file is no readable spec.
pub fn open(path: &Path) -> Option<&'static Spec> {
    let document = read(path).keep();
    let spec = Spec::new(document).filter(|_| document.error().is_none())?;
    load_until_complete(spec, || spec.references().missing([spec.root()]));
    Some(spec)
}

pub fn load_until_complete(spec: &Spec, missing: impl Fn() -> Vec<Url>) {
    while let urls @ [_, ..] = missing().as_slice() {
        for url in urls {
            let path = url.to_file_path().ok().filter(|path| url.scheme() == "file" && path.is_file());
            spec.references().add(url.clone(), path.map(|path| read(&path)).ok_or("not in the corpus".to_owned()));
        }
    }
}

/// Every spec in `real`, `large`, `multifile` and `swagger-ui-fixtures`, read once for all tests.
pub fn specs() -> &'static [(PathBuf, &'static Spec, Outline)] {
    static SPECS: OnceLock<Vec<(PathBuf, &'static Spec, Outline)>> = OnceLock::new();
    SPECS.get_or_init(|| {
        let paths = ["real", "large", "multifile", "swagger-ui-fixtures"].into_iter().flat_map(files);
        paths.filter_map(|path| open(&path).map(|spec| (path, spec, Outline::new(spec)))).collect()
    })
}
