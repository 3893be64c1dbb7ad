//! Numbers stay text, so that no digit is ever lost.

/// The length of the JSON number that `bytes` starts with.
pub fn json_number_length(bytes: &[u8]) -> Option<usize> {
    let digits_at = |at: usize| bytes.iter().skip(at).take_while(|byte| byte.is_ascii_digit()).count();
    let some_digits_at = |at: usize| Some(digits_at(at)).filter(|&count| count > 0);
    let mut at = usize::from(bytes.first() == Some(&b'-'));
    at += if bytes.get(at) == Some(&b'0') { 1 } else { some_digits_at(at)? };
    if bytes.get(at) == Some(&b'.') {
        at += 1 + some_digits_at(at + 1)?;
    }
    if matches!(bytes.get(at), Some(b'e' | b'E')) {
        at += 1 + usize::from(matches!(bytes.get(at + 1), Some(b'+' | b'-')));
        at += some_digits_at(at)?;
    }
    Some(at)
}

/// A number of YAML's core schema in JSON's spelling: `+1`, `.5`, `007` and `0x1F` have none of their own.
/// `None` for any other text, and for infinity and NaN, which JSON lacks.
pub fn to_json_number(text: &str) -> Option<String> {
    if json_number_length(text.as_bytes()) == Some(text.len()) {
        return Some(text.to_owned());
    }
    for (prefix, radix) in [("0x", 16), ("0o", 8)] {
        if let Some(digits) = text.strip_prefix(prefix).filter(|digits| !digits.starts_with('+')) {
            return u128::from_str_radix(digits, radix).ok().map(|number| number.to_string());
        }
    }
    let sign = if text.starts_with('-') { "-" } else { "" };
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_at_checked(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()))?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if (whole.is_empty() && fraction.is_empty()) || !whole.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let whole = Some(whole.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0");
    let point = if fraction.is_empty() { "" } else { "." };
    let number = format!("{sign}{whole}{point}{fraction}{exponent}");
    (json_number_length(number.as_bytes()) == Some(number.len())).then_some(number)
}
