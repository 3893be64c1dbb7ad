//! Small records that a viewer keeps for its spec, such as the chosen server and the request history.

use serde_json::Value;
use speclens_browser::{
    Error, LOCAL_SCHEME,
    storage::{Area, Record},
};

use crate::sender::Viewer;

const MAX_RECORD_BYTES: usize = 512 * 1024;
/// Extension storage holds 10 MB, and settings and credentials must always find room. Past this, the records that were
/// written longest ago are removed.
const MAX_TOTAL_BYTES: usize = 4 * 1024 * 1024;

pub async fn read(viewer: &Viewer, name: &str) -> Result<Value, Error> {
    let (area, key) = place(viewer, name);
    record(area, key).read().await
}

pub async fn write(viewer: &Viewer, name: &str, value: Value) -> Result<(), Error> {
    let (area, key) = place(viewer, name);
    let size = if value.is_null() { 0 } else { key.len() + value.to_string().len() };
    if size > MAX_RECORD_BYTES {
        return Err(Error(format!("This is too large to save: the limit is {} KB.", MAX_RECORD_BYTES >> 10)));
    }
    record(area, key.clone()).update(|stored| *stored = value).await?;
    for oldest in Record::new(area, "record-sizes", 1).update(|sizes| note_written(sizes, key, size)).await? {
        record(area, oldest).update(|stored| *stored = Value::Null).await?;
    }
    Ok(())
}

/// A private window leaves no trace, and pasted text never comes back under the same identity.
fn place(viewer: &Viewer, name: &str) -> (Area, String) {
    let area = if viewer.private || viewer.url.scheme() == LOCAL_SCHEME { Area::Session } else { Area::Local };
    (area, format!("record {} {name}", viewer.spec))
}

fn record(area: Area, key: String) -> Record<Value> {
    Record::new(area, key, 1)
}

/// `sizes` is oldest first. Gives the keys that no longer fit.
fn note_written(sizes: &mut Vec<(String, usize)>, key: String, size: usize) -> Vec<String> {
    sizes.retain(|(other, _)| *other != key);
    sizes.extend((size > 0).then_some((key, size)));
    let mut total: usize = sizes.iter().map(|(_, size)| size).sum();
    let is_over = |(_, size): &mut (String, usize)| (total > MAX_TOTAL_BYTES).then(|| total -= *size).is_some();
    sizes.extract_if(.., is_over).map(|(key, _)| key).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_records_written_longest_ago_make_room() {
        let mut sizes = Vec::new();
        let mut write = |key: &str, size| note_written(&mut sizes, key.to_owned(), size).join(",");
        let third = MAX_TOTAL_BYTES / 3;
        assert_eq!(["a", "b", "c", "a", "d"].map(|key| write(key, third)), ["", "", "", "", "b"]);
        assert_eq!([write("c", 0), write("e", third), write("f", 2 * third)], ["", "", "a,d"]);
    }
}
