//! Each subscription, for the list of them all. It is written with the standing of its account.

use billing::{clip, fact::Status};
use wire::{CollectionMode, ListedSubscription, SubscriptionFilter, SubscriptionPage};

use crate::{
    Error, IdHash, Result,
    blocking::off_thread,
    db::{Conn, Db, Query, Rows, Value, sql, values},
    ledger::hashes,
};

/// Up to this many matches are found by one scan. More are met soon enough along the index of names.
const FEW: i64 = 5000;

/// The company, name and email. They are stored apart, so that an erasure can take them out.
type Buyer = (Option<String>, Option<String>, Option<String>);

/// The name, the [`Buyer`] and the document.
type Stored = (Vec<u8>, Option<Vec<u8>>, Vec<u8>);

/// A subscription, ready to be written.
pub struct SubscriptionRow {
    /// Of everything that is stored.
    pub content: i64,
    values: [Value; 7],
}

impl SubscriptionRow {
    /// `products` are the apps that it is for, each with a plan that it is billed for or with none.
    pub fn new(mut it: ListedSubscription, products: &[(&str, Option<&str>)]) -> Result<Self> {
        let prices = it.items.iter().filter_map(|item| item.price_id.as_deref()).map(price_label);
        let of_product = |&(app, plan): &(&str, Option<&str>)| {
            [(Some(app), None), (None, plan), (Some(app), plan)].map(product_label)
        };
        let mut labels: Vec<_> = prices.chain(products.iter().flat_map(of_product).flatten()).collect();
        labels.sort_unstable();
        labels.dedup();
        let (labels, buyer): (_, Buyer) = (labels.concat(), (it.company.take(), it.name.take(), it.email.take()));
        let buyer = rmp_serde::to_vec(&buyer).map_err(Error::internal)?;
        let document = rmp_serde::to_vec(&it).map_err(Error::internal)?;
        let is_invoiced = it.collection_mode == CollectionMode::Manual;
        Ok(Self {
            content: hashes::of_bytes([&labels, &buyer, &document]),
            values: values![name(&it.id), it.status.as_str(), is_invoiced, it.renews_at, labels, buyer, document],
        })
    }
}

/// What an index can hold of an id.
fn name(id: &str) -> Vec<u8> {
    match clip(id, 100) {
        start if start.len() < id.len() => format!("{start}{:016x}", hashes::id(id).0).into_bytes(),
        whole => whole.into(),
    }
}

fn price_label(price_id: &str) -> [u8; 8] {
    hashes::hash("price", price_id).to_be_bytes()
}

/// An app, a plan of any app, or a plan of one app.
fn product_label(product: (Option<&str>, Option<&str>)) -> Option<[u8; 8]> {
    (product != (None, None)).then(|| hashes::hash("product", &serde_json::json!(product).to_string()).to_be_bytes())
}

/// They take the place of all that the accounts in `replaced` had.
pub(super) async fn save(tx: &mut Conn, replaced: Vec<IdHash>, new: Vec<(IdHash, SubscriptionRow)>) -> Result<()> {
    if !replaced.is_empty() {
        sql("delete from paidup_subscriptions where account").among(replaced).run(&mut *tx).await?;
    }
    let mut rows =
        Rows::new("paidup_subscriptions", "account, name, status, is_invoiced, renews_at, labels, buyer, document");
    for (account, row) in new {
        rows.push([account.into()].into_iter().chain(row.values));
    }
    rows.insert(tx, "on conflict do nothing").await
}

pub(super) async fn forget_buyers(tx: &mut Conn, accounts: Vec<IdHash>) -> Result<()> {
    sql("update paidup_subscriptions set buyer = null where account").among(accounts).run(tx).await.map(drop)
}

/// Of those that are not canceled.
pub async fn any_is_invoiced(db: &Db) -> Result<bool> {
    let one = sql("select is_invoiced from paidup_subscriptions where is_invoiced = 1 and status <> $1 limit 1");
    Ok(one.bind(Status::Canceled.as_str()).first(db).await?.unwrap_or(false))
}

pub async fn page(db: &Db, filter: &SubscriptionFilter) -> Result<SubscriptionPage> {
    let (after, conn) = (cursor(filter)?, &mut db.snapshot().await?);
    let total = matching("count(*)", filter).one(&mut *conn).await?;
    let (subscriptions, next) = read(conn, filter, after, total <= FEW).await?;
    Ok(SubscriptionPage { subscriptions, total, next, percent_projected: None, behind_since: None })
}

/// A page and its `next`. It counts nothing, so all the pages together read the table once.
pub async fn uncounted_page(db: &Db, filter: &SubscriptionFilter) -> Result<(Vec<ListedSubscription>, Option<String>)> {
    read(&mut db.read().await?, filter, cursor(filter)?, false).await
}

fn cursor(filter: &SubscriptionFilter) -> Result<Option<Vec<u8>>> {
    let unknown = |_| Error::invalid("after is not the `next` of a page. Start again without it.");
    filter.after.as_ref().map(hex::decode).transpose().map_err(unknown)
}

async fn read(
    conn: &mut Conn,
    filter: &SubscriptionFilter,
    after: Option<Vec<u8>>,
    are_few: bool,
) -> Result<(Vec<ListedSubscription>, Option<String>)> {
    // SQLite keeps the rows in this order anyway. An expression hides the index from PostgreSQL.
    let order = if are_few { " order by substr(name, 1)" } else { " order by name" };
    let size = filter.page_size() as usize;
    let rows =
        matching("name, buyer, document", filter).then_if(" and name > ?", after).then_each(order, " order by name");
    let mut rows: Vec<Stored> = rows.then_with(" limit ?", size + 1).all(conn).await?;
    let has_more = rows.len() > size;
    rows.truncate(size);
    let next = rows.last().filter(|_| has_more).map(|(name, ..)| hex::encode(name));
    // For a moment, one that changes hands can be there for both its accounts.
    rows.dedup_by(|a, b| a.0 == b.0);
    let decode = |(_, buyer, document): &Stored| {
        let buyer: Option<Buyer> = buyer.as_deref().map(rmp_serde::from_slice).transpose().map_err(Error::corrupt)?;
        let (company, name, email) = buyer.unwrap_or_default();
        Ok(ListedSubscription { company, name, email, ..rmp_serde::from_slice(document).map_err(Error::corrupt)? })
    };
    Ok((off_thread(rows.len(), || rows.iter().map(decode).collect::<Result<_>>())?, next))
}

fn matching(columns: &str, filter: &SubscriptionFilter) -> Query {
    fn or_any(keys: &[String]) -> Vec<Option<&str>> {
        if keys.is_empty() { vec![None] } else { keys.iter().map(|key| Some(key.as_str())).collect() }
    }
    let has_label = |query: Query, label: [u8; 8]| {
        let part = query.next_placeholder();
        query.contains_bytes("labels", &part).bind(label.to_vec())
    };
    let (apps, plans) = (or_any(&filter.app_key), or_any(&filter.plan));
    let products = apps.iter().flat_map(|app| plans.iter().filter_map(|plan| product_label((*app, *plan))));
    sql(format!("select {columns} from paidup_subscriptions where true"))
        .and_one_of("status", filter.status.iter().map(|it| it.as_str()))
        .and_one_of("is_invoiced", filter.collection_mode.iter().map(|it| *it == CollectionMode::Manual))
        .then_if(" and renews_at < ?", filter.renews_before)
        .and_any(filter.price_id.iter().map(|id| price_label(id)), has_label)
        .and_any(products, has_label)
}
