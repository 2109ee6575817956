//! Open and closed auctions. Each item is sold in exactly one of them.

use std::io;

use super::SiteWriter;
use super::values::Cents;
use crate::random::{Random, Selection};

const BID_STEP: Cents = Cents(150);

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Open,
    Closed,
}

/// Deals the items out to open and closed auctions. A copy deals them the same way, so the
/// second list takes what the first one left without anything being stored.
#[derive(Clone)]
struct Deal {
    random: Random,
    open: Selection,
    next_item: u64,
}

impl Deal {
    fn next(&mut self, wanted: Status) -> u64 {
        loop {
            let item = self.next_item;
            self.next_item += 1;
            if self.open.next(&mut self.random) == (wanted == Status::Open) {
                return item;
            }
        }
    }
}

impl SiteWriter<'_, '_> {
    pub(super) fn auctions(&mut self, items: u64) -> io::Result<()> {
        let open = Selection::new(self.open_auctions, items);
        let mut first = Deal { random: self.random.fork(), open, next_item: 0 };
        let mut second = first.clone();
        self.list("open_auctions", self.open_auctions, |site, index| {
            site.open_auction(index, first.next(Status::Open));
        })?;
        self.list("closed_auctions", items - self.open_auctions, |site, _| {
            site.parent("closed_auction", |site| site.closed_auction(second.next(Status::Closed)));
        })
    }

    fn open_auction(&mut self, index: u64, item: u64) {
        self.out.put("<open_auction id=\"open_auction").number(index).put("\">\n");
        let initial = self.price();
        self.money("initial", initial);
        if self.coin() {
            let reserve = initial.0 as f64 * (1.2 + self.random.exponential(2.5));
            self.money("reserve", Cents(reserve as u64));
        }
        let increases: u64 = (0..self.repeats(5.0, 200)).map(|_| self.bidder().0).sum();
        self.money("current", Cents(initial.0 + increases));
        if self.coin() {
            self.one_of("privacy", &["Yes", "No"]);
        }
        self.reference("itemref", "item", item);
        self.trader("seller");
        self.parent("annotation", Self::annotation);
        self.quantity_and_type();
        self.parent("interval", |site| {
            site.date("start");
            site.date("end");
        });
        self.out.put("</open_auction>\n");
    }

    fn closed_auction(&mut self, item: u64) {
        self.trader("seller");
        self.trader("buyer");
        self.reference("itemref", "item", item);
        let price = self.price();
        self.money("price", price);
        self.date("date");
        self.quantity_and_type();
        self.parent("annotation", Self::annotation);
    }

    /// Returns the bid's increase.
    fn bidder(&mut self) -> Cents {
        let increase = Cents(BID_STEP.0 * (1 + self.random.exponential(10.0) as u64));
        self.parent("bidder", |site| {
            site.date("date");
            site.leaf("time", |SiteWriter { out, random, .. }| {
                out.padded(random.below(24), 2).put(":");
                out.padded(random.below(60), 2).put(":").padded(random.below(60), 2);
            });
            site.anyone("personref");
            site.money("increase", increase);
        });
        increase
    }

    fn annotation(&mut self) {
        self.anyone("author");
        self.description();
        let happiness = self.random.between(1, 10);
        self.integer("happiness", happiness);
    }

    fn quantity_and_type(&mut self) {
        if self.quantity() > 1 && self.coin() {
            self.one_of("type", &self.wording.terms().split_auction);
        } else {
            self.one_of("type", &self.wording.terms().auction);
        }
    }

    fn price(&mut self) -> Cents {
        Cents(1 + self.random.exponential(10_000.0) as u64)
    }

    fn anyone(&mut self, name: &str) {
        let person = self.random.below(self.people);
        self.reference(name, "person", person);
    }

    /// Most trade is done by the people in the middle of the list.
    fn trader(&mut self, name: &str) {
        let person = self.random.normal(0.5, 0.1) * self.people as f64;
        self.reference(name, "person", (person as u64).min(self.people - 1));
    }
}
