use super::*;

const QUARTER: usize = MAX_SESSION_BYTES / 4;

/// Plays a script, and compares the store that the ledger's rulings leave, then the limits at which saves failed.
///
/// `1a` is tab 1 showing spec `a`, and tabs from 7 up are private. A key in capitals is typed. A size is in quarters
/// of all the room, and is one byte if left out. The store lists a closed tab's entries with a `-` before them.
#[track_caller]
fn check(script: &str, expected: &str) {
    let mut ledger = Ledger::default();
    let mut store = BTreeSet::new();
    let mut failures = Vec::new();
    for step in script.split(", ") {
        let words: Vec<_> = step.split(' ').collect();
        let owner = owner(words[1]);
        let changes = match words[0] {
            "close" => ledger.close_tab(owner.tab),
            "load" => ledger.take_over(&owner),
            verb => {
                let id = EntryId { owner, key: words[2].to_owned() };
                let bytes = words.get(3).map_or(1, |quarters| quarters.parse::<usize>().unwrap() * QUARTER);
                if verb == "remove" {
                    ledger.remove(&id);
                    vec![Change::Remove(id)]
                } else {
                    let is_typed = id.key == id.key.to_uppercase();
                    let ruling =
                        ledger.save(id.clone(), Candidate { value_bytes: bytes, stored_bytes: bytes, is_typed });
                    match ruling.sequence {
                        Ok(_) => drop(store.insert(id)),
                        Err(StorageError::TooLarge { limit }) => failures.push(format!("over:{}", limit / QUARTER)),
                        Err(other) => panic!("{other}"),
                    }
                    ruling.removed.into_iter().map(Change::Remove).collect()
                }
            }
        };
        for change in changes {
            match change {
                Change::Remove(id) => assert!(store.remove(&id)),
                Change::Move { from, to, .. } => assert!(store.remove(&from) && store.insert(to)),
            }
        }
        assert!(ledger.entries.keys().eq(&store), "after {step}");
        assert_eq!(ledger.total_bytes, ledger.entries.values().map(|info| info.stored_bytes).sum::<usize>());
        assert!(ledger.total_bytes <= MAX_SESSION_BYTES);
    }
    let describe = |EntryId { owner, key }: &EntryId| {
        let mark = if owner.state == TabState::Closed { "-" } else { "" };
        format!("{mark}{}{}:{key}", owner.tab, owner.spec)
    };
    assert_eq!(store.iter().map(describe).chain(failures).collect::<Vec<_>>().join(" "), expected);
}

fn owner(name: &str) -> Owner {
    let (tab, spec) = name.split_at(1);
    let tab = tab.parse().unwrap();
    Owner { tab, state: if tab >= 7 { TabState::Private } else { TabState::Open }, spec: spec.to_owned() }
}

#[test]
fn open_tabs_and_their_specs_share_nothing() {
    check("save 1a X, load 2a, load 1b", "1a:X");
    check("save 1a X, save 2a X, save 1b X, remove 1a X", "1b:X 2a:X");
    check("save 1a X, save 1a y, load 1a", "1a:X 1a:y");
}

#[test]
fn a_closed_tab_leaves_only_what_was_typed() {
    check("save 1a X, save 1a y, save 1b Z, save 2a y, close 1", "-1a:X -1b:Z 2a:y");
    check("save 7a X, save 7a y, close 7", "");
    check("save 1a X, close 1, close 1", "-1a:X");
}

#[test]
fn a_tab_with_no_entries_takes_over_from_the_latest_closed_one() {
    check("save 1a X, save 1a Y, close 1, load 2a, load 3a", "2a:X 2a:Y");
    check("save 1a X, save 2a Y, close 2, close 1, load 3a", "-2a:Y 3a:X");
    check("save 1a X, save 2b Y, close 1, close 2, load 3a", "-2b:Y 3a:X");
    check("save 1a X, close 1, save 2a y, load 2a", "-1a:X 2a:y");
    check("save 1a X, close 1, load 7a", "-1a:X");
    check("save 7a X, close 7, load 8a, load 1a", "");
}

#[test]
fn closed_tabs_make_room_first_and_then_what_was_not_typed() {
    let full = "save 1a w 1, save 1a x 1, save 2a Y 1, save 3a Z 1, close 2, close 3";
    check(&format!("{full}, save 1a A 1"), "1a:A 1a:w 1a:x -3a:Z");
    check(&format!("{full}, save 1a A 1, save 1a B 1, save 1a c"), "1a:A 1a:B 1a:c 1a:x");
    check(&format!("{full}, save 1a w 1, save 1a A 1, save 1a B 1, save 1a c"), "1a:A 1a:B 1a:c 1a:w");
}

#[test]
fn what_was_typed_in_an_open_tab_is_never_evicted() {
    let full = "save 1a A 1, save 1a B 1, save 2b C 1, save 7a D 1";
    check(&format!("{full}, save 1a E, save 1a f"), "1a:A 1a:B 2b:C 7a:D over:4 over:4");
    check(&format!("{full}, save 1a A 1"), "1a:A 1a:B 2b:C 7a:D");
    check(&format!("{full}, close 2, save 1a E"), "1a:A 1a:B 1a:E 7a:D");
}

#[test]
fn a_save_that_fails_evicts_nothing_else() {
    check(
        "save 1a A 1, save 1a B 1, save 1a C 1, save 1a D, save 1a e, save 1a F 1",
        "1a:A 1a:B 1a:C 1a:D 1a:e over:4",
    );
    check("save 1a X, save 1a X 2", "1a:X over:1");
    check("save 1a x, save 1a x 2", "over:1");
}
