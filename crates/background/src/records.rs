//! Small records that a viewer keeps for its spec, such as the chosen server and the request history.

use serde_json::Value;
use speclens_browser::{
    LOCAL_SCHEME,
    storage::{Area, Record, spec_record_key},
};
use speclens_client::host::{MAX_RECORD_BYTES, StorageError};

use crate::{private, quota::session_bytes, sender::Viewer};

/// Extension storage holds 10 MB, and settings and credentials must always find room. Past this, the records that were
/// written longest ago are removed.
const MAX_TOTAL_BYTES: usize = 4 * 1024 * 1024;

pub async fn read(viewer: &Viewer, name: &str) -> Result<Value, StorageError> {
    record(area_for(viewer), key_for(viewer, name)).load().await
}

pub async fn write(viewer: &Viewer, name: &str, value: Value) -> Result<(), StorageError> {
    let area = area_for(viewer);
    let key = key_for(viewer, name);
    let json = value.to_string();
    if key.len() + json.len() > MAX_RECORD_BYTES {
        return Err(StorageError::TooLarge { limit: MAX_RECORD_BYTES });
    }
    let size = match area {
        _ if value.is_null() => 0,
        Area::Local => key.len() + json.len(),
        // The list of sizes holds the key a second time.
        Area::Session => session_bytes(&key, &json) + 2 * key.len(),
    };
    record(area, key.clone()).modify(|stored| *stored = value).await?;
    for oldest in sizes(area).modify(|sizes| note_written(sizes, key, size)).await? {
        record(area, oldest).modify(|stored| *stored = Value::Null).await?;
    }
    Ok(())
}

/// The list of sizes names each record's spec.
pub async fn forget_private_sizes() -> Result<(), StorageError> {
    sizes(Area::Session).modify(|sizes| sizes.retain(|(key, _)| !key.starts_with(private::PREFIX))).await
}

fn key_for(viewer: &Viewer, name: &str) -> String {
    private::key(viewer.private, &spec_record_key(&viewer.spec, name))
}

fn sizes(area: Area) -> Record<Vec<(String, usize)>> {
    Record::new(area, "record-sizes", 1)
}

/// A private window leaves no trace, and pasted text never comes back under the same identity.
fn area_for(viewer: &Viewer) -> Area {
    if viewer.private || viewer.url.scheme() == LOCAL_SCHEME { Area::Session } else { Area::Local }
}

fn record(area: Area, key: String) -> Record<Value> {
    Record::new(area, key, 1)
}

/// `sizes` is oldest first. Gives the keys that no longer fit.
fn note_written(sizes: &mut Vec<(String, usize)>, key: String, size: usize) -> Vec<String> {
    sizes.retain(|(other, _)| *other != key);
    if size > 0 {
        sizes.push((key, size));
    }
    let mut total: usize = sizes.iter().map(|(_, size)| size).sum();
    let mut evicted = Vec::new();
    while total > MAX_TOTAL_BYTES {
        let (oldest, size) = sizes.remove(0);
        total -= size;
        evicted.push(oldest);
    }
    evicted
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
