//! Finds the line of a value. Neither parser keeps positions, but both put one on an error: so the text is read again
//! by a visitor that fails on reaching the value.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

/// `path` holds object keys and list indices.
pub(super) fn line_of(text: &str, is_json: bool, path: &[&str]) -> Option<usize> {
    if is_json {
        Some(FailAt(path).deserialize(&mut serde_json::Deserializer::from_str(text)).err()?.line())
    } else {
        Some(FailAt(path).deserialize(serde_yaml::Deserializer::from_str(text)).err()?.location()?.line())
    }
}

struct FailAt<'a>(&'a [&'a str]);

/// Says whether a key is the path's next step, and fails if it is the last.
struct Key<'a>(&'a [&'a str]);

impl<'de> DeserializeSeed<'de> for FailAt<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for FailAt<'_> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object or a list")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        let [_, rest @ ..] = self.0 else { return Err(de::Error::custom("found")) };
        while let Some(is_next_step) = map.next_key_seed(Key(self.0))? {
            if is_next_step {
                map.next_value_seed(FailAt(rest))?;
            } else {
                map.next_value::<IgnoredAny>()?;
            }
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let [index, rest @ ..] = self.0 else { return Err(de::Error::custom("found")) };
        for _ in 0..index.parse::<usize>().map_err(de::Error::custom)? {
            list.next_element::<IgnoredAny>()?;
        }
        list.next_element_seed(FailAt(rest)).map(drop)
    }
}

impl<'de> DeserializeSeed<'de> for Key<'_> {
    type Value = bool;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<bool, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl Visitor<'_> for Key<'_> {
    type Value = bool;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<bool, E> {
        match self.0 {
            [last] if *last == key => Err(E::custom("found")),
            path => Ok(path.first().is_some_and(|step| *step == key)),
        }
    }
}
