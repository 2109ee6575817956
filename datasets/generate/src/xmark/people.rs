//! The site's registered users.

use std::io;

use super::SiteWriter;
use super::terms::Wording;
use super::values::Cents;
use crate::vocabulary::Word;

/// The seller whom XPathMark asks for by name.
const SEARCHED_SELLER: (Word, Word) = (Word::new("Alassane"), Word::new("Hogan"));
/// XPathMark asks for names that start with "Ed", and xmlgen has one among as few as 255 people.
const SEARCHED_GIVEN_NAME: Word = Word::new("Edith");
const LOWEST_INCOME: f64 = 9876.0;

impl SiteWriter<'_, '_> {
    pub(super) fn people(&mut self) -> io::Result<()> {
        self.list("people", self.people, Self::person)
    }

    fn person(&mut self, index: u64) {
        let mut identity = self.identity();
        // Sellers cluster around the middle of the list, so this one is likely to have sold.
        if index == self.people / 2 {
            (identity.given_name, identity.family_name) = SEARCHED_SELLER;
        } else if index == self.people / 3 && self.wording == Wording::Xmlgen {
            identity.given_name = SEARCHED_GIVEN_NAME;
        }
        self.out.put("<person id=\"person").number(index).put("\">\n");
        self.leaf("name", |site| identity.write_name(site.out));
        self.leaf("emailaddress", |site| identity.write_email(site.out));
        if self.coin() {
            self.leaf("phone", Self::phone_number);
        }
        if self.coin() {
            self.parent("address", Self::address);
        }
        if self.coin() {
            self.leaf("homepage", |site| identity.write_homepage(site.out));
        }
        if self.coin() {
            self.leaf("creditcard", Self::card_number);
        }
        if self.coin() {
            self.profile();
        }
        if self.coin() {
            self.parent("watches", Self::watches);
        }
        self.out.put("</person>\n");
    }

    fn phone_number(&mut self) {
        self.out.put("+").number(self.random.below(100));
        self.out.put(" (").number(self.random.between(10, 999));
        self.out.put(") ").number(self.random.between(1_000_000, 99_999_999));
    }

    fn card_number(&mut self) {
        for separator in ["", " ", " ", " "] {
            self.out.put(separator).number(self.random.between(1000, 9999));
        }
    }

    fn address(&mut self) {
        self.leaf("street", |SiteWriter { out, random, vocabulary, wording, .. }| {
            out.number(random.between(1, 100)).put(" ");
            out.word(random.pick(&vocabulary.family_names)).put(wording.terms().street);
        });
        self.place("city", &self.vocabulary.cities);
        self.country("country");
        if self.coin() {
            self.place("province", &self.vocabulary.provinces);
        }
        let zipcode = self.random.between(3, 39);
        self.integer("zipcode", zipcode);
    }

    fn profile(&mut self) {
        let income = self.random.normal(40_000.0, 30_000.0).max(LOWEST_INCOME);
        Cents((income * 100.0) as u64).write(self.out.put("<profile income=\""));
        self.out.put("\">\n");
        for _ in 0..self.repeats(3.0, 25) {
            self.category_reference("interest");
        }
        if self.coin() {
            self.one_of("education", &self.wording.terms().education);
        }
        if self.coin() {
            self.one_of("gender", &["female", "male"]);
        }
        self.one_of("business", &["Yes", "No"]);
        if self.coin() {
            let age = self.random.normal(30.0, 15.0).max(18.0);
            self.integer("age", age as u64);
        }
        self.out.put("</profile>\n");
    }

    fn watches(&mut self) {
        for _ in 0..self.repeats(4.0, 100) {
            let auction = self.random.below(self.open_auctions);
            self.reference("watch", "open_auction", auction);
        }
    }
}
