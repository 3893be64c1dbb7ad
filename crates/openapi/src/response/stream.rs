//! Splits a stream into its items as the bytes arrive: server-sent events, JSON lines and JSON text sequences.

use crate::{Value, request::media};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    Events,
    Lines,
    /// RFC 7464: each item starts with a record separator, and may span lines.
    Records,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Item {
    pub data: String,
    /// These three are a server-sent event's.
    pub event: Option<String>,
    pub id: Option<String>,
    pub retry: Option<String>,
}

#[derive(Clone, Debug)]
pub struct Splitter {
    framing: Framing,
    line: Vec<u8>,
    follows_carriage_return: bool,
    item: Item,
}

const RECORD_SEPARATOR: u8 = 0x1e;

impl Framing {
    pub fn of(media_type: &str) -> Option<Framing> {
        match media::essence(media_type).split_once('/')?.1 {
            "event-stream" => Some(Framing::Events),
            "x-ndjson" | "ndjson" | "jsonl" | "x-jsonl" | "jsonlines" | "x-jsonlines" | "stream+json" => {
                Some(Framing::Lines)
            }
            subtype => subtype.ends_with("json-seq").then_some(Framing::Records),
        }
    }
}

impl Item {
    /// The event as the object that an `itemSchema` describes.
    pub fn to_event_value(&self) -> Value {
        let text = |text: &Option<String>| text.as_deref().map(Value::from);
        let retry = self.retry.as_deref().and_then(Value::number);
        let fields = [("data", Some(self.data.as_str().into())), ("event", text(&self.event)), ("id", text(&self.id))];
        Value::object(fields.into_iter().chain([("retry", retry)]).filter_map(|(name, value)| Some((name, value?))))
    }
}

impl Splitter {
    pub fn new(framing: Framing) -> Splitter {
        Splitter { framing, line: Vec::new(), follows_carriage_return: false, item: Item::default() }
    }

    /// The items that `bytes` complete. A chunk may end anywhere, even inside a character.
    pub fn push(&mut self, bytes: &[u8]) -> Vec<Item> {
        let mut items = Vec::new();
        for &byte in bytes {
            match byte {
                b'\n' if self.follows_carriage_return => {}
                b'\n' | b'\r' => items.extend(self.end_line()),
                RECORD_SEPARATOR if self.framing == Framing::Records => items.extend(self.finish()),
                _ => self.line.push(byte),
            }
            self.follows_carriage_return = byte == b'\r';
        }
        items
    }

    /// What the stream's end completes. An event without its blank line is discarded, as `EventSource` does.
    pub fn finish(&mut self) -> Option<Item> {
        if self.framing == Framing::Events { None } else { self.end_line().or_else(|| self.take()) }
    }

    fn end_line(&mut self) -> Option<Item> {
        let bytes = std::mem::take(&mut self.line);
        let line = String::from_utf8_lossy(&bytes);
        let line = line.trim_start_matches('\u{feff}');
        if self.framing != Framing::Events {
            if !line.trim().is_empty() {
                self.item.data.extend([line, "\n"]);
            }
            // An indented line cannot end a record, which spares parsing a long one again at each line.
            let is_whole = || {
                !line.starts_with([' ', '\t']) && serde_json::from_str::<serde::de::IgnoredAny>(&self.item.data).is_ok()
            };
            return if self.framing == Framing::Lines || is_whole() { self.take() } else { None };
        }
        let (field, value) = line.split_once(':').unwrap_or((line, ""));
        let value = value.strip_prefix(' ').unwrap_or(value);
        match field {
            _ if line.is_empty() => return self.take(),
            "data" => self.item.data.extend([value, "\n"]),
            "event" => self.item.event = Some(value.to_owned()),
            "id" => self.item.id = Some(value.to_owned()),
            "retry" if value.bytes().all(|byte| byte.is_ascii_digit()) => self.item.retry = Some(value.to_owned()),
            _ => {}
        }
        None
    }

    /// Each line of data ends in a line feed, so an item without one has no data and is not an item.
    fn take(&mut self) -> Option<Item> {
        let mut item = std::mem::take(&mut self.item);
        item.data.pop().map(|_| item)
    }
}
