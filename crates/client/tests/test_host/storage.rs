use futures::executor::block_on;
use serde_json::{Value, json};
use speclens_client::{
    host::{MAX_SESSION_BYTES, MAX_SESSION_ENTRY_BYTES, SessionEntry, StorageError},
    record,
    testing::TestHost,
};

use crate::provider::SPEC;

#[test]
fn a_record_keeps_its_first_format_and_a_newer_one_is_left_alone() {
    let storage = TestHost::new(SPEC.parse().unwrap()).host().storage;
    let read = || block_on(record::read::<Vec<u32>>(&*storage, "history"));
    let write = || block_on(record::write(&*storage, "history", &[1, 2]));
    let stored = || block_on(storage.read_record("history")).unwrap();
    assert_eq!(read(), Ok(vec![]));
    write().unwrap();
    assert_eq!(stored(), json!({ "version": 1, "data": [1, 2] }));
    assert_eq!(read(), Ok(vec![1, 2]));

    block_on(storage.write_record("history", json!({ "version": 1, "data": "damaged" }))).unwrap();
    assert_eq!(read(), Ok(vec![]));

    let newer = json!({ "version": 2, "data": [3] });
    block_on(storage.write_record("history", newer.clone())).unwrap();
    assert_eq!(read(), Err(StorageError::NewerFormat));
    assert_eq!(write(), Err(StorageError::NewerFormat));
    assert_eq!(stored(), newer);
}

#[test]
fn a_session_keeps_to_its_limits() {
    let host = TestHost::new(SPEC.parse().unwrap());
    let storage = host.host().storage;
    let entry = |key: &str, value: Value| SessionEntry { key: key.to_owned(), value, is_typed: key != "response" };
    let large = |key: &str| entry(key, json!("x".repeat(1_000_000)));
    let save = |entries| block_on(storage.save_session(entries));
    let keys = || host.session_entries().into_iter().map(|entry| entry.key).collect::<Vec<_>>();

    let too_large = entry("huge", json!("x".repeat(MAX_SESSION_ENTRY_BYTES)));
    let failure = save(vec![too_large, large("response"), large("a")]).unwrap_err();
    assert_eq!(failure.to_string(), "This is too large to save: the limit is 1 MB.");
    assert_eq!(keys(), ["response", "a"]);

    save(vec![large("b"), large("c"), large("d")]).unwrap();
    assert_eq!(keys(), ["a", "b", "c", "d"]);
    assert_eq!(save(vec![large("e")]), Err(StorageError::TooLarge { limit: MAX_SESSION_BYTES }));
    save(vec![entry("a", Value::Null), large("e")]).unwrap();
    assert_eq!(keys(), ["b", "c", "d", "e"]);
    assert!(block_on(storage.load_session()) == Ok(host.session_entries()));
}
