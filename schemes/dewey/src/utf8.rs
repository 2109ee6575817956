//! Ordinals in the byte patterns of UTF-8, in its original form of up to 31 bits.

use labelmark_prefix::{Code, Ordinal};

const MAX_BYTES: u32 = 6;

#[inline]
pub(crate) fn encode(ordinal: Ordinal) -> Option<Code> {
    let value = u64::try_from(ordinal).ok()?;
    if value < 0x80 {
        return Some(Code::new(value, 8));
    }
    let bytes = (2..=MAX_BYTES).find(|bytes| value >> (5 * bytes + 1) == 0)?;
    let lead = (0xff00 >> bytes) & 0xff | value >> (6 * (bytes - 1));
    let continued = |bits: u64, later: u32| bits << 8 | 0x80 | (value >> (6 * later)) & 0x3f;
    Some(Code::new((0..bytes - 1).rev().fold(lead, continued), 8 * bytes))
}

/// The length of the code at the high end of the window.
#[inline]
pub(crate) fn bytes(window: u64) -> u8 {
    window.leading_ones().max(1) as u8
}

/// The length of the code at the low end of `tail`: only its first byte does not start with `10`.
#[inline]
pub(crate) fn last_bytes(tail: u64) -> u8 {
    let first_bytes = (tail ^ 0x8080_8080_8080_8080) & 0xc0c0_c0c0_c0c0_c0c0;
    (first_bytes.trailing_zeros() / 8 + 1) as u8
}

#[inline]
pub(crate) fn decode(window: u64) -> Ordinal {
    let [lead, rest @ ..] = window.to_be_bytes();
    let high = Ordinal::from(lead & (0x7f >> lead.leading_ones()));
    let rest = &rest[..usize::from(bytes(window)) - 1];
    rest.iter().fold(high, |value, byte| value << 6 | Ordinal::from(byte & 0x3f))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn characters_are_encoded_as_the_standard_library_does() {
        for character in ('\0'..=char::MAX).step_by(101) {
            let mut expected = [0; 8];
            let length = character.encode_utf8(&mut expected).len() as u32;
            let code = encode(u32::from(character).into()).unwrap();
            assert_eq!((code.window().to_be_bytes(), code.length()), (expected, 8 * length));
        }
    }

    #[test]
    fn codes_sort_and_decode_at_every_change_of_length() {
        for power in 1..31 {
            let ordinals = [(1 << power) - 1, 1 << power];
            let codes = ordinals.map(|ordinal| encode(ordinal).unwrap());
            assert!(codes[0].window() < codes[1].window());
            let followed = codes.map(|code| code.window() | u64::MAX >> code.length());
            assert_eq!(followed.map(decode), ordinals);
            assert_eq!(followed.map(|w| 8 * u32::from(bytes(w))), codes.map(Code::length));
            let tails =
                codes.map(|code| code.window() >> (64 - code.length()) | 0xbf << code.length());
            assert_eq!(tails.map(|t| 8 * u32::from(last_bytes(t))), codes.map(Code::length));
        }
        assert_eq!([-1, 1 << 31].map(encode), [None, None]);
    }
}
