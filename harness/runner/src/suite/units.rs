//! Times, shares and sizes, as flags and suite files write them.

use std::str::FromStr;
use std::time::Duration;

use bytesize::ByteSize;
use serde::{Deserialize, Serialize};

/// A positive time, written as a number of seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "f64", into = "f64")]
pub struct Seconds(pub Duration);

impl TryFrom<f64> for Seconds {
    type Error = String;

    fn try_from(seconds: f64) -> Result<Self, String> {
        let time = Duration::try_from_secs_f64(seconds).ok().filter(|time| !time.is_zero());
        time.map(Self).ok_or_else(|| format!("{seconds} is not a positive number of seconds"))
    }
}

impl From<Seconds> for f64 {
    fn from(seconds: Seconds) -> f64 {
        seconds.0.as_secs_f64()
    }
}

impl FromStr for Seconds {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let seconds = text.parse::<f64>();
        seconds.map_err(|_| "expected a number of seconds, such as 30 or 0.5")?.try_into()
    }
}

/// The half-width of an interval, as a share of its value.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "f64")]
pub(crate) struct Precision(f64);

impl Precision {
    pub(crate) fn share(self) -> f64 {
        self.0
    }
}

impl TryFrom<f64> for Precision {
    type Error = String;

    fn try_from(share: f64) -> Result<Self, String> {
        let refusal = || format!("{share} is not a share between 0 and 1, such as 0.05 for ±5%");
        (share > 0.0 && share < 1.0).then_some(Self(share)).ok_or_else(refusal)
    }
}

/// An amount of memory, written with its unit: `512MiB`, `4GB`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Bytes(pub u64);

impl FromStr for Bytes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        // A bare number could be meant as bytes or as megabytes.
        let size = text.parse::<ByteSize>().ok().filter(|_| text.ends_with(char::is_alphabetic));
        let refusal = || format!("`{text}` is not a size with a unit, such as 512MiB or 4GB");
        size.map(|size| Self(size.0)).ok_or_else(refusal)
    }
}

impl TryFrom<String> for Bytes {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Bytes> for String {
    fn from(Bytes(bytes): Bytes) -> String {
        if bytes % (1 << 20) == 0 { format!("{}MiB", bytes >> 20) } else { format!("{bytes}B") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_need_a_unit_and_survive_a_round_trip() {
        for (text, bytes) in [("4GiB", 4 << 30), ("1.5 MB", 1_500_000), ("7b", 7)] {
            assert_eq!(text.parse(), Ok(Bytes(bytes)));
            assert_eq!(String::from(Bytes(bytes)).parse(), Ok(Bytes(bytes)));
        }
        assert!("512".parse::<Bytes>().unwrap_err().contains("unit"));
    }

    #[test]
    fn times_are_positive_and_finite() {
        assert_eq!("0.25".parse(), Ok(Seconds(Duration::from_millis(250))));
        for text in ["0", "-1", "inf", "NaN", "1e30", "5s"] {
            assert!(text.parse::<Seconds>().is_err(), "{text}");
        }
    }
}
