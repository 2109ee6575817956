//! Bit strings, packed into words from the high end.

/// The bits of one component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Code {
    window: u64,
    length: u32,
}

impl Code {
    /// The low `length` bits of `bits`.
    ///
    /// # Panics
    ///
    /// Unless `length` is from 1 to 64.
    #[inline]
    pub const fn new(bits: u64, length: u32) -> Self {
        assert!(matches!(length, 1..=64), "a code has 1 to 64 bits");
        Self { window: bits << (64 - length), length }
    }

    /// The bits at the high end of a word, with zeros after them.
    #[inline]
    pub const fn window(self) -> u64 {
        self.window
    }

    /// The number of bits.
    #[inline]
    pub const fn length(self) -> u32 {
        self.length
    }
}

/// A growing bit string. Unused bits are zero, so the derived order is the lexicographic one.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct BitString {
    words: Vec<u64>,
    length: u32,
}

impl BitString {
    /// The first `length` bits of `words`.
    pub(crate) fn new(words: &[u64], length: u32) -> Self {
        let mut bits = Self { words: words[..word_count(length)].to_vec(), length };
        bits.truncate(length);
        bits
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub(crate) fn length(&self) -> u32 {
        self.length
    }

    #[inline]
    pub(crate) fn truncate(&mut self, length: u32) {
        self.words.truncate(word_count(length));
        if let Some(partial) = self.words.get_mut(length as usize / 64) {
            *partial &= !(u64::MAX >> (length % 64));
        }
        self.length = length;
    }

    #[inline]
    pub(crate) fn push(&mut self, code: Code) {
        let used = self.length % 64;
        match self.words.last_mut() {
            Some(last) if used > 0 => {
                *last |= code.window >> used;
                if used + code.length > 64 {
                    self.words.push(code.window << (64 - used));
                }
            }
            _ => self.words.push(code.window),
        }
        self.length += code.length;
    }

    /// Appends the bits of `other` from `start` on.
    pub(crate) fn push_rest(&mut self, other: &Self, start: u32) {
        for at in (start..other.length).step_by(64) {
            let length = (other.length - at).min(64);
            self.push(Code { window: window(&other.words, at), length });
        }
    }
}

#[inline]
pub(crate) fn word_count(bits: u32) -> usize {
    bits.div_ceil(64) as usize
}

/// The 64 bits from bit `at` on, with zeros past the last word.
#[inline]
pub(crate) fn window(words: &[u64], at: u32) -> u64 {
    let index = at as usize / 64;
    let next = if index + 1 < words.len() { words[index + 1] } else { 0 };
    (((words[index] as u128) << 64 | next as u128) << (at % 64) >> 64) as u64
}

/// How many leading bits two strings share, up to `limit`, which both must reach.
#[inline]
pub(crate) fn common_prefix(a: &[u64], b: &[u64], limit: u32) -> u32 {
    /// Long strings mostly agree, and slices are compared with vector instructions.
    const BLOCK: usize = 16;

    let (words, mut at) = (word_count(limit), 0);
    while at + BLOCK <= words && a[at..at + BLOCK] == b[at..at + BLOCK] {
        at += BLOCK;
    }
    while at < words && a[at] == b[at] {
        at += 1;
    }
    if at == words { limit } else { limit.min(at as u32 * 64 + (a[at] ^ b[at]).leading_zeros()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> BitString {
        let mut bits = BitString::default();
        for digits in text.as_bytes().chunks(37) {
            let value = digits.iter().fold(0, |value, digit| value << 1 | u64::from(digit & 1));
            bits.push(Code::new(value, digits.len() as u32));
        }
        bits
    }

    #[test]
    fn strings_split_join_and_compare_at_every_bit() {
        let text: String = (0..1200).map(|n| if n * n % 7 < 2 { '1' } else { '0' }).collect();
        let whole = parse(&text);
        for cut in 0..whole.length() {
            let mut front = BitString::new(whole.words(), cut);
            assert_eq!(front, parse(&text[..cut as usize]));
            assert!(front < whole);

            let mut flipped = front.clone();
            flipped.push(Code::new(!window(whole.words(), cut) >> 63, 1));
            assert_eq!(common_prefix(flipped.words(), whole.words(), cut + 1), cut);

            front.push_rest(&whole, cut);
            assert_eq!(front, whole);
        }
    }
}
