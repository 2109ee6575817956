//! Decoding the text files that people write by hand. Shared by labelmark's crates, and no promise.

use encoding_rs::{Encoding, UTF_8};

/// What to say of the line at which [`decode`] failed.
pub const NOT_TEXT: &str = "this line is not UTF-8 text; save the file as UTF-8";

/// Decodes UTF-8, or the UTF-16 that a byte-order mark announces. Every line end becomes `\n`.
///
/// Fails with the number of the first bad line. A code page is never guessed: a wrong guess
/// would silently change a query's literals.
pub fn decode(bytes: &[u8]) -> Result<String, usize> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or((UTF_8, 0));
    let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    match text.find(|c| c == '\0' || (malformed && c == char::REPLACEMENT_CHARACTER)) {
        Some(offset) => Err(line_at(&text, offset)),
        None => Ok(text),
    }
}

/// The line, counted from 1, that holds a byte offset.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_and_line_ends_leave_no_trace() {
        assert_eq!(decode("\u{feff}é\r\nb\rc\n".as_bytes()).unwrap(), "é\nb\nc\n");
        assert_eq!(decode(b"\xff\xfe\xe9\0\r\0\n\0").unwrap(), "é\n");
        assert_eq!(decode(b"\xfe\xff\0\xe9").unwrap(), "é");
    }

    #[test]
    fn unmarked_encodings_are_refused_with_the_line() {
        assert_eq!(decode(b"a\r\nM\xfcller\n"), Err(2));
        assert_eq!(decode(b"a\0b\0"), Err(1));
    }
}
