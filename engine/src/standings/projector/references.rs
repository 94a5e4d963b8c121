//! What a finance department quotes: its company's name, and the numbers of invoices and purchase orders.

use std::collections::{BTreeSet, HashMap, HashSet};

use billing::{
    access::{Access, OpenInvoice, Rules},
    fact::{About, Fact},
};
use store::fold_name;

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

    /// All that finds an account: its ids, what is quoted of them, and `names`.
    pub fn search_text<'t>(
        &'t self,
        access: &'t Access,
        invoices: &[&'t OpenInvoice],
        names: impl Iterator<Item = &'t str>,
    ) -> String {
        let held = access.entitlements.iter().flat_map(|it| [Some(it.holding_id()), it.customer_id.as_deref()]);
        let owed = |it: &&'t OpenInvoice| {
            [Some(&*it.transaction_id), it.subscription_id.as_deref(), it.customer_id.as_deref()]
        };
        let ids: BTreeSet<_> = held.chain(invoices.iter().flat_map(owed)).flatten().collect();
        let quoted = ids.iter().filter_map(|id| self.0.get(id)).flatten();
        let words: BTreeSet<_> = ids.iter().chain(quoted).copied().chain(names).collect();
        fold_name(&Vec::from_iter(words).join("\n"))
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
