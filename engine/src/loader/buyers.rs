//! The people behind an account's purchases.

use std::collections::{BTreeMap, HashMap};

use billing::{
    access::{Access, Lookup, OpenInvoice, Rules, SubscriptionRecord},
    fact::{self, About, Fact},
};

/// Someone who paid, tried to, or was given access.
#[derive(Clone)]
pub struct Buyer {
    /// A customer, or the email of someone who has no customer id.
    pub id: Lookup,
    /// The newest that is known.
    pub name: Option<String>,
    pub email: Option<String>,
}

/// Everyone whom `facts` tell of, each once. They must be in order.
pub(crate) fn buyers(facts: &[Fact]) -> Vec<Buyer> {
    let (mut customers, mut emails) = (BTreeMap::new(), BTreeMap::new());
    for fact in facts {
        match (&fact.customer_id, &fact.email) {
            (Some(id), _) => {
                let new = || Buyer { id: Lookup::Customer(id.clone()), name: None, email: None };
                let buyer = customers.entry(id).or_insert_with(new);
                if matches!(fact.about, About::Customer { .. }) {
                    (buyer.name, buyer.email) = (fact.name.clone().or(buyer.name.take()), fact.email.clone());
                }
            }
            (None, Some(email)) => drop(emails.insert(fact.subscription_id().unwrap_or(fact.subject()), email)),
            (None, None) => {}
        }
    }
    let mut by_email: BTreeMap<_, _> = (emails.into_values())
        .map(|email| (email, Buyer { id: Lookup::Email(email.clone()), name: None, email: Some(email.clone()) }))
        .collect();
    customers.values().filter_map(|it| it.email.as_ref()).for_each(|email| drop(by_email.remove(email)));
    customers.into_values().chain(by_email.into_values()).collect()
}

/// That of an account's foremost subscription that has one, or else of an invoice.
pub(crate) fn company<'a>(
    subscriptions: impl IntoIterator<Item = &'a SubscriptionRecord>,
    invoices: &[&OpenInvoice],
) -> Option<String> {
    let invoiced = || invoices.iter().find_map(|it| it.company.clone());
    subscriptions.into_iter().find_map(|it| it.company.clone()).or_else(invoiced)
}

/// Each customer's current name.
pub(crate) struct Buyers<'a>(HashMap<&'a str, &'a Fact>);

impl<'a> Buyers<'a> {
    pub fn new(facts: &'a [Fact], rules: Rules) -> Self {
        let mut named: Vec<_> = facts.iter().filter(|fact| fact.name.is_some() && rules.counts(fact)).collect();
        fact::sort(&mut named);
        Self(named.into_iter().map(|fact| (fact.subject(), fact)).collect())
    }

    /// The emails and names of those who bought its entitlements, that of the foremost one first, or owe its invoices.
    pub fn of(&self, access: &'a Access, invoices: &[&'a OpenInvoice]) -> (Vec<&'a str>, Vec<&'a str>) {
        let bought = access.entitlements.iter().map(|it| (&it.email, &it.customer_id));
        let all = bought.chain(invoices.iter().map(|it| (&it.email, &it.customer_id)));
        let names = all.clone().filter_map(|(_, id)| self.name(id.as_deref()?));
        (all.filter_map(|(email, _)| email.as_deref()).collect(), names.collect())
    }

    pub fn name(&self, customer_id: &str) -> Option<&'a str> {
        self.0.get(customer_id)?.name.as_deref()
    }
}
