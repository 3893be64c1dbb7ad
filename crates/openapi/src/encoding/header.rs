//! A header of a request, or of a part of its body.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Header {
    pub name: String,
    pub value: String,
}

impl Header {
    /// HTTP has no way to keep space around a value, so it is dropped here, where the snippets see it too.
    pub fn new(name: &str, value: &str) -> Header {
        Header { name: name.to_owned(), value: value.trim_matches([' ', '\t']).to_owned() }
    }

    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn check(&self) -> Result<(), String> {
        if !is_token(&self.name) {
            return Err(format!("\"{}\" is not a valid header name.", self.name));
        }
        if self.value.chars().any(|character| character.is_ascii_control() && character != '\t') {
            return Err(format!("The header {} cannot hold a line break or another control character.", self.name));
        }
        Ok(())
    }
}

/// Whether a text may be the name of a header or a method.
pub fn is_token(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte))
}
