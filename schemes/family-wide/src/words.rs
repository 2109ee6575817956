//! Dividing several words by one, with multiplications.
//!
//! Möller and Granlund, *Improved Division by Invariant Integers*, 2011.

use ethnum::U256;

/// ⌊(2¹²⁸ − 1) / *d*⌋ − 2⁶⁴, where *d* is the divisor shifted up to the top bit. It is never 0.
pub(crate) fn reciprocal(divisor: u64) -> u64 {
    (u128::MAX / u128::from(divisor << divisor.leading_zeros())) as u64
}

/// The quotient, rounded down. Leading words of zero cost no division.
#[inline]
pub(crate) fn divide(number: U256, divisor: u64, reciprocal: u64) -> U256 {
    let (high, low) = number.into_words();
    let mut words = [(high >> 64) as u64, high as u64, (low >> 64) as u64, low as u64];
    let (shift, mut rest) = (divisor.leading_zeros(), 0);
    for word in &mut words {
        if rest != 0 || *word != 0 {
            let pair = join(rest, *word) << shift;
            let (quotient, remainder) = divide_pair(pair, divisor << shift, reciprocal);
            (*word, rest) = (quotient, remainder >> shift);
        }
    }
    U256::from_words(join(words[0], words[1]), join(words[2], words[3]))
}

/// Quotient and remainder. The divisor has its top bit set, and exceeds the pair's high word.
#[inline]
fn divide_pair(pair: u128, divisor: u64, reciprocal: u64) -> (u64, u64) {
    let estimate = ((pair >> 64) * u128::from(reciprocal)).wrapping_add(pair);
    let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
    let mut rest = (pair as u64).wrapping_sub(quotient.wrapping_mul(divisor));
    if rest > estimate as u64 {
        (quotient, rest) = (quotient.wrapping_sub(1), rest.wrapping_add(divisor));
    }
    if rest >= divisor { (quotient + 1, rest - divisor) } else { (quotient, rest) }
}

#[inline]
fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_of_number_and_divisor_divides_as_long_division_does() {
        let mut state = U256::ONE;
        for (bits, divisor_bits) in (1..=256u32).flat_map(|n| (1..=64u32).map(move |d| (n, d))) {
            state = state.wrapping_mul(U256::MAX / 1_000_003).wrapping_add(U256::MAX / 7919);
            let divisor = ((state >> 96u32).as_u64() | 1 << 63) >> (64 - divisor_bits);
            let number = state >> (256 - bits);
            let multiple = number - number % U256::from(divisor);
            for number in [number, multiple, multiple.wrapping_sub(U256::ONE)] {
                let quotient = divide(number, divisor, reciprocal(divisor));
                assert_eq!(quotient, number / U256::from(divisor), "{number} by {divisor}");
            }
        }
    }
}
