//! Generated numbers.

use speclens_names::words_of;

use super::generate::Spot;
use crate::{
    Node, Value,
    schema::{Bound, Schema},
};

/// 2025-01-15T09:30:00Z, the moment that generated dates name too.
const UNIX_TIME: f64 = 1_736_933_400.0;
/// How many multiples are tried for one that is whole, or a multiple of every `multipleOf`.
const MAX_TRIED_MULTIPLES: i32 = 200;

pub(super) fn number_for(schema: &Schema, is_integer: bool, spot: &Spot) -> Value {
    let (low, high) = (schema.minimum(), schema.maximum());
    let is_inside = |number: &f64| {
        low.is_none_or(|low| *number > low.value || (*number == low.value && !low.is_exclusive))
            && high.is_none_or(|high| *number < high.value || (*number == high.value && !high.is_exclusive))
    };
    let mut steps: Vec<f64> = schema.all("multipleOf").filter_map(Node::as_f64).filter(|&step| step > 0.0).collect();
    let is_whole =
        is_integer || schema.format().is_some_and(|format| format.contains("int") && !format.contains("point"));
    steps.extend(is_whole.then_some(1.0));
    let liked = liked_number(schema, !steps.is_empty(), spot.name);
    let start = liked.max(low.map_or(f64::MIN, |it| it.value)).min(high.map_or(f64::MAX, |it| it.value));
    let step = steps.iter().copied().reduce(f64::max).unwrap_or(1.0);
    let base = if steps.is_empty() { start } else { (start / step).ceil() * step };
    let offsets = (0..MAX_TRIED_MULTIPLES).chain((-MAX_TRIED_MULTIPLES..0).rev()).map(f64::from);
    let candidates = offsets.map(|offset| rounded(base + offset * step)).filter(is_inside);
    let mut fitting = candidates.filter(|number| steps.iter().all(|step| (number / step).fract() == 0.0));
    let middle = || Some(low?.value / 2.0 + high?.value / 2.0).filter(|_| steps.is_empty());
    let number = fitting.nth(spot.ordinal).or_else(middle).unwrap_or(base);
    // A bound too long for a float keeps its own digits.
    let is_bound = |bound: &Bound| bound.value == number && number.abs() >= 1e15;
    let text = low.filter(is_bound).or(high.filter(is_bound)).map(|bound| bound.text.to_owned());
    Value::number(&text.unwrap_or_else(|| (number + 0.0).to_string())).unwrap_or(Value::Number("0".into()))
}

fn liked_number(schema: &Schema, is_whole: bool, name: &str) -> f64 {
    match (schema.format(), words_of(name).last().map_or("", String::as_str)) {
        (Some("unix-time" | "timestamp"), _) | (_, "timestamp" | "at") => UNIX_TIME,
        (_, "year") => 2025.0,
        (_, "port") => 8080.0,
        (_, "limit" | "size") => 20.0,
        (_, "offset" | "index") => 0.0,
        (_, "latitude" | "lat") if !is_whole => 51.5072,
        (_, "longitude" | "lon" | "lng") if !is_whole => -0.1276,
        _ if is_whole => 1.0,
        _ => 1.5,
    }
}

/// Drops the noise that binary fractions add to sums such as 0.1 + 0.2.
fn rounded(number: f64) -> f64 {
    if number.abs() < 1e-6 || number.abs() > 1e6 { number } else { (number * 1e9).round() / 1e9 }
}
