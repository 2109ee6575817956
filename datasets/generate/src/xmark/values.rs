//! The simple values that several parts of the site share. Each method writes a whole element.

use super::SiteWriter;
use super::terms::{COUNTRIES, Wording};
use crate::output::Output;
use crate::vocabulary::Word;

/// An amount of money. Whole cents keep sums of bids exact.
#[derive(Clone, Copy)]
pub(super) struct Cents(pub(super) u64);

impl Cents {
    pub(super) fn write(self, out: &mut Output) {
        out.number(self.0 / 100).put(".").padded(self.0 % 100, 2);
    }
}

#[derive(Clone, Copy)]
pub(super) struct Identity {
    pub(super) given_name: Word,
    pub(super) family_name: Word,
    pub(super) host: Word,
}

impl Identity {
    pub(super) fn write_name(&self, out: &mut Output) {
        out.spaced(&self.given_name).word(&self.family_name);
    }

    /// The top-level domain is a reserved one, so that no address is anyone's.
    pub(super) fn write_email(&self, out: &mut Output) {
        out.put("mailto:").word(&self.family_name).put("@").word(&self.host).put(".test");
    }

    pub(super) fn write_homepage(&self, out: &mut Output) {
        out.put("http://www.").word(&self.host).put(".test/~").word(&self.family_name);
    }
}

impl SiteWriter<'_, '_> {
    pub(super) fn identity(&mut self) -> Identity {
        Identity {
            given_name: *self.random.pick(&self.vocabulary.given_names),
            family_name: *self.random.pick(&self.vocabulary.family_names),
            host: *self.random.pick(&self.vocabulary.hosts),
        }
    }

    pub(super) fn money(&mut self, name: &str, amount: Cents) {
        self.leaf(name, |site| amount.write(site.out));
    }

    pub(super) fn integer(&mut self, name: &str, value: u64) {
        self.leaf(name, |site| {
            site.out.number(value);
        });
    }

    pub(super) fn one_of(&mut self, name: &str, choices: &[&str]) {
        self.leaf(name, |site| {
            site.out.put(site.random.pick::<&str>(choices));
        });
    }

    pub(super) fn place(&mut self, name: &str, places: &[Word]) {
        self.leaf(name, |site| {
            site.out.word(site.random.pick(places));
        });
    }

    pub(super) fn country(&mut self, name: &str) {
        if self.random.chance(0.75) {
            self.one_of(name, &["United States"]);
        } else if self.wording == Wording::Xmlgen {
            self.one_of(name, &COUNTRIES);
        } else {
            self.place(name, &self.vocabulary.countries);
        }
    }

    /// Returns the quantity that it wrote.
    pub(super) fn quantity(&mut self) -> u64 {
        let quantity = 1 + self.random.exponential(0.4) as u64;
        self.integer("quantity", quantity);
        quantity
    }

    /// MM/DD/YYYY.
    pub(super) fn date(&mut self, name: &str) {
        self.leaf(name, |SiteWriter { out, random, .. }| {
            out.padded(random.between(1, 12), 2).put("/");
            out.padded(random.between(1, 28), 2).put("/");
            out.number(random.between(1998, 2001));
        });
    }

    pub(super) fn category_reference(&mut self, name: &str) {
        let category = self.random.below(self.categories);
        self.reference(name, "category", category);
    }
}
