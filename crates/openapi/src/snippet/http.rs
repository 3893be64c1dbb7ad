//! The message itself, as `.http` files write it: a file's content is `< ./name`.

use url::Position;

use super::{Piece, spelled_out};
use crate::request::Request;

pub fn write(request: &Request) -> String {
    let (headers, pieces) = spelled_out(request);
    let url = &request.url;
    let mut message = format!("{} {} HTTP/1.1", request.method, &url[Position::BeforePath..Position::AfterQuery]);
    if request.header("host").is_none() {
        message += &format!("\nHost: {}", &url[Position::BeforeHost..Position::AfterPort]);
    }
    message.extend(headers.iter().map(|header| format!("\n{}: {}", header.name, header.value)));
    if !pieces.is_empty() {
        message += "\n\n";
    }
    message.extend(pieces.into_iter().map(|piece| match piece {
        Piece::Text(text) => text,
        Piece::File(name) => format!("< ./{name}"),
    }));
    message
}
