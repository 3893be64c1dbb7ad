//! A response's body, decoded for display.

use std::sync::Arc;

use speclens_client::wire::ResponseHead;
use speclens_openapi::{
    decode::decode,
    highlight::Language,
    request::media,
    response::{Content, file_name, pretty},
};
use web_sys::TextDecoder;

/// A longer text is not indented, which would hold up the page.
const MAX_INDENTED_BYTES: usize = 32 * 1024 * 1024;

pub struct Reading {
    pub bytes: Arc<[u8]>,
    pub media_type: String,
    pub file_name: String,
    pub content: Content,
    pub text: Option<Arc<String>>,
    /// The text indented, if that changes it.
    pub pretty: Option<Arc<String>>,
    pub language: Language,
}

impl Reading {
    pub fn new(head: &ResponseHead, bytes: Arc<[u8]>) -> Reading {
        let media_type = media::essence(head.header("content-type").unwrap_or_default());
        let content = Content::of(head.header("content-type").unwrap_or_default(), &bytes);
        let text = if content == Content::Text { Some(decode_as(head.charset(), &bytes)) } else { None };
        let pretty = match &text {
            Some(text) if text.len() <= MAX_INDENTED_BYTES => pretty(text, &media_type),
            _ => None,
        };
        let is_json = pretty.is_some() && !media::is_xml(&media_type);
        Reading {
            file_name: file_name(head.header("content-disposition"), &head.url, &media_type),
            language: if is_json { Language::Json } else { Language::named(&media_type) },
            pretty: pretty.filter(|pretty| Some(pretty) != text.as_ref()).map(Arc::new),
            text: text.map(Arc::new),
            bytes,
            media_type,
            content,
        }
    }
}

/// The declared charset is believed, as a client of the API would. Without one, the content decides.
fn decode_as(charset: Option<&str>, bytes: &[u8]) -> String {
    let declared = charset.and_then(|label| TextDecoder::new_with_label(label).ok()?.decode_with_u8_array(bytes).ok());
    declared.unwrap_or_else(|| {
        let (text, _) = decode(bytes.to_vec());
        text.trim_start_matches('\u{feff}').to_owned()
    })
}
