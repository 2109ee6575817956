//! The closed sets of values, in two wordings. A value takes one draw in either, so the wording
//! changes no other part of the document.

use std::sync::LazyLock;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Wording {
    Invented,
    /// The values of xmlgen 0.92, XMark's own generator, which published queries ask for.
    Xmlgen,
}

pub(super) struct Terms {
    pub(super) payment: [&'static str; 4],
    pub(super) shipping: [&'static str; 4],
    pub(super) education: [&'static str; 4],
    pub(super) auction: [&'static str; 2],
    /// An auction of several pieces that may go to several buyers.
    pub(super) split_auction: [&'static str; 2],
    pub(super) street: &'static str,
}

const INVENTED: Terms = Terms {
    payment: ["Bank draft", "Credit card", "Postal voucher", "Coin"],
    shipping: [
        "Delivered to inland addresses",
        "Sent abroad upon request",
        "Postage is added to the winning bid",
        "May be collected in person",
    ],
    education: ["Secondary", "Vocational", "University", "Doctorate"],
    auction: ["Classic", "Promoted"],
    split_auction: ["Classic, Split", "Promoted, Split"],
    street: " Rd",
};

const XMLGEN: Terms = Terms {
    payment: ["Money order", "Creditcard", "Personal Check", "Cash"],
    shipping: [
        "Will ship only within country",
        "Will ship internationally",
        "Buyer pays fixed shipping charges",
        "See description for charges",
    ],
    education: ["High School", "College", "Graduate School", "Other"],
    auction: ["Regular", "Featured"],
    split_auction: ["Regular, Dutch", "Featured, Dutch"],
    street: " St",
};

/// xmlgen's countries other than the United States, in its spelling.
pub(super) static COUNTRIES: LazyLock<Vec<&str>> =
    LazyLock::new(|| include_str!("countries.txt").lines().collect());

impl Wording {
    pub(super) fn terms(self) -> &'static Terms {
        match self {
            Self::Invented => &INVENTED,
            Self::Xmlgen => &XMLGEN,
        }
    }
}
