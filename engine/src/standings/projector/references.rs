//! What a finance department quotes: its company's name, and the numbers of invoices and purchase orders.

use std::collections::{BTreeSet, HashMap, HashSet};

use billing::{
    access::Rules,
    fact::{About, Fact},
};

/// Of one subscription, only the newest numbers are searched, as every search reads them all.
const MAX_INVOICES: usize = 1000;
const MAX_RECEIPTS: usize = 24;

/// By the id of a customer, a subscription or a transaction.
pub(super) struct References<'a>(HashMap<&'a str, BTreeSet<&'a str>>);

impl<'a> References<'a> {
    pub fn new(facts: &'a [Fact], rules: Rules) -> Self {
        let mut quoted: Vec<_> = facts.iter().filter(|it| rules.counts(it) && quotes(it) != [None; 2]).collect();
        quoted.sort_by(|a, b| b.order().cmp(&a.order()));
        let (mut by_id, mut receipts) = (HashMap::<_, BTreeSet<_>>::new(), HashMap::<_, HashSet<_>>::new());
        for fact in quoted {
            let id = fact.subscription_id().unwrap_or(fact.subject());
            if matches!(&fact.about, About::Transaction(it) if !it.is_invoice) {
                let seen = receipts.entry(id).or_default();
                if seen.len() == MAX_RECEIPTS {
                    continue;
                }
                seen.insert(fact.subject());
            }
            let words = by_id.entry(id).or_default();
            if words.len() < MAX_INVOICES {
                words.extend(quotes(fact).into_iter().flatten());
            }
        }
        Self(by_id)
    }

    pub fn of(&self, id: &str) -> impl Iterator<Item = &'a str> {
        self.0.get(id).into_iter().flatten().copied()
    }
}

fn quotes(fact: &Fact) -> [Option<&str>; 2] {
    match &fact.about {
        About::Transaction(it) => [it.invoice_number.as_deref(), it.purchase_order.as_deref()],
        About::Subscription(it) => [it.purchase_order.as_deref(), None],
        About::Business(it) => [it.name.as_deref(), None],
        _ => [None; 2],
    }
}
