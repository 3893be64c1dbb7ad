//! What Try it out remembers for a spec, stored as `{ version, data }`.

use serde::{Serialize, de::DeserializeOwned};
use serde_json::json;

use crate::viewer::Viewer;

const VERSION: u64 = 1;

pub async fn read<T: DeserializeOwned + Default>(viewer: Viewer, name: &str) -> Result<T, String> {
    let mut record = viewer.host().read_record(name).await.map_err(|error| error.to_string())?;
    if record.get("version").and_then(serde_json::Value::as_u64).is_some_and(|version| version > VERSION) {
        return Err("A newer version of Speclens saved it.".to_owned());
    }
    let data = record.get_mut("data").map(serde_json::Value::take).unwrap_or_default();
    Ok(serde_json::from_value(data).unwrap_or_default())
}

/// Call it only after `read` has succeeded, so that a newer version's record is kept.
pub async fn write(viewer: Viewer, name: &str, data: &impl Serialize) -> Result<(), String> {
    let data = serde_json::to_value(data).map_err(|error| error.to_string())?;
    let record = json!({ "version": VERSION, "data": data });
    viewer.host().write_record(name, record).await.map_err(|error| error.to_string())
}
