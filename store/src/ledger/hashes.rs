//! How an account's ids and emails lead to its events. They are indexed as 64-bit hashes, which keeps the indexes small. A
//! collision or a stale edge only loads a few facts too many; the rules then compare the ids themselves.

use billing::{ProviderId, access::Lookup, event::Event};
use sha2::{Digest, Sha256};

use crate::{
    IdHash, Result,
    db::{Conn, Rows, values},
};

/// Stored in indexes, so it must never change.
pub fn hash(kind: &str, name: &str) -> i64 {
    of_bytes([kind, ":", name])
}

pub(crate) fn of_bytes(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> i64 {
    let digest = parts.into_iter().fold(Sha256::new(), Sha256::chain_update).finalize();
    digest.first_chunk().map_or(0, |bytes| i64::from_be_bytes(*bytes))
}

/// Of a subscription, transaction or customer.
pub fn id(id: &str) -> IdHash {
    IdHash(hash("id", id))
}

pub fn org(org_id: &str) -> IdHash {
    IdHash(hash("org", org_id))
}

pub fn email(email: &str) -> IdHash {
    IdHash(hash("email", email))
}

/// A business's contact has no account, so only an erasure follows this.
pub fn contact(email: &str) -> IdHash {
    IdHash(hash("contact", email))
}

/// Leads to the buyer's orders that may take their owner from the earlier ones.
pub fn heirs(email: &str) -> IdHash {
    IdHash(hash("heirs", email))
}

pub fn of_lookup(lookup: &Lookup) -> IdHash {
    match lookup {
        Lookup::Org(org_id) => org(org_id),
        Lookup::Email(address) => email(address),
        Lookup::Customer(it) | Lookup::Subscription(it) | Lookup::Transaction(it) => id(it),
    }
}

/// The event's subject, and the edges that lead to it.
pub fn of_event(event: &Event) -> (IdHash, Vec<(IdHash, IdHash)>) {
    let context = &event.context;
    let mut sources: Vec<_> = context.customer_id.iter().map(|it| id(it)).collect();
    let subject = if let Some(fact) = &event.fact {
        sources.extend(
            fact.subscription_id().into_iter().chain(fact.transaction_id()).filter(|it| *it != fact.subject()).map(id),
        );
        sources.extend(fact.claims.owners().map(org));
        sources.extend(fact.email.as_deref().map(email));
        sources.extend(fact.inherits_from().map(heirs));
        sources.extend(fact.contacts().iter().map(|it| contact(it)));
        id(fact.subject())
    } else {
        // It decides nothing, but erasure must still find it.
        let named = [&context.subscription_id, &context.transaction_id, &context.customer_id];
        id(named.into_iter().flatten().next().unwrap_or(&event.key))
    };
    (subject, sources.into_iter().filter(|source| *source != subject).map(|source| (source, subject)).collect())
}

/// What the people in an event may have been erased under, the buyer last. A customer's id settles who that is.
pub fn of_buyer(event: &Event) -> Vec<IdHash> {
    let context = &event.context;
    match &context.customer_id {
        _ if event.provider == ProviderId::MANUAL => Vec::new(),
        Some(customer_id) => {
            let contacts = event.fact.iter().flat_map(|fact| fact.contacts()).map(|it| email(it));
            contacts.chain([id(customer_id)]).collect()
        }
        None => {
            let orders = context.subscription_id.iter().chain(&context.transaction_id).map(|it| id(it));
            orders.chain(event.fact.as_ref().and_then(|fact| fact.email.as_deref()).map(email)).collect()
        }
    }
}

pub(super) async fn connect(tx: &mut Conn, mut edges: Vec<(IdHash, IdHash)>) -> Result<()> {
    edges.sort_unstable();
    edges.dedup();
    let mut rows = Rows::new("edges", "source, target");
    for (source, target) in edges {
        rows.push(values![source, target]);
    }
    rows.insert(tx, "on conflict do nothing").await
}
