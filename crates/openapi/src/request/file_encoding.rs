//! A chosen file as text, for a field whose schema asks for Base64.

use base64::{
    Engine,
    engine::general_purpose::{STANDARD, URL_SAFE},
};

use super::{File, FileEncoding};

impl FileEncoding {
    /// `None` for a file that is sent as it is.
    pub(super) fn apply(self, file: &File) -> Option<String> {
        match self {
            FileEncoding::Raw => None,
            FileEncoding::Base64 => Some(STANDARD.encode(&file.bytes)),
            FileEncoding::Base64Url => Some(URL_SAFE.encode(&file.bytes)),
        }
    }
}
