//! Rejected bodies, kept byte for byte so that they can be rescued.

use billing::{DAY, HOUR, ProviderId, Time, clip};
use providers::SignatureHeaders;
use wire::Diagnosis;

use crate::{
    Result, WriteTx,
    db::{Db, FromRow, Row, Rows, sql, values},
    now,
};

pub const KEPT_FOR: i64 = 7 * DAY;
const MAX_BYTES: i64 = 256 << 20;
/// What a row costs beside its body. It also bounds their number.
const ROW_BYTES: usize = 1024;
pub const COLUMNS: &str = "provider, address, received_at, header, body";

pub struct Held {
    pub provider: ProviderId,
    address: String,
    pub received_at: Time,
    pub headers: SignatureHeaders,
    pub body: Vec<u8>,
}

impl Held {
    pub fn new(
        provider: ProviderId,
        address: String,
        received_at: Time,
        headers: &SignatureHeaders,
        body: &[u8],
    ) -> Self {
        let headers = SignatureHeaders::from_stored(clip(headers.as_stored(), 2000).to_owned());
        Self { provider, address, received_at, headers, body: body.to_vec() }
    }
}

impl FromRow for Held {
    fn from_row(row: &mut Row) -> Result<Self> {
        let (provider, address, received_at, header, body) = row.take()?;
        Ok(Self { provider, address, received_at, headers: SignatureHeaders::from_stored(header), body })
    }
}

pub async fn hold(tx: &mut WriteTx, bodies: &[(i64, &Held, Option<Diagnosis>)]) -> Result<()> {
    hold_within(tx, bodies, MAX_BYTES).await
}

async fn hold_within(tx: &mut WriteTx, bodies: &[(i64, &Held, Option<Diagnosis>)], max_bytes: i64) -> Result<()> {
    if bodies.is_empty() {
        return Ok(());
    }
    let (mut rows, mut added) = (Rows::new("held_bodies", &format!("seq, diagnosis, size, {COLUMNS}")), 0);
    for &(seq, Held { provider, address, received_at, headers, body }, diagnosis) in bodies {
        let header = headers.as_stored();
        let (size, diagnosis) = (ROW_BYTES + header.len() + body.len(), diagnosis.map(Diagnosis::as_str));
        added += size;
        rows.push(values![seq, diagnosis, size, *provider, address, *received_at, header, body.as_slice()]);
    }
    rows.insert(tx, "").await?;
    let grow = sql("update counters set held_bytes = held_bytes + $1 returning held_bytes").bind(added);
    let mut excess = grow.one::<i64>(&mut *tx).await? - max_bytes;
    if excess <= 0 {
        return Ok(());
    }
    // Making more room than is needed spares the next batches this search.
    excess += max_bytes / 100;
    let largest = "select address from held_bodies group by address order by sum(size) desc limit 500";
    for address in sql(largest).all::<String>(&mut *tx).await? {
        let oldest = sql("select seq, size from held_bodies where address = $1 order by seq limit 5000").bind(address);
        let mut giving_way = Vec::new();
        for (seq, size) in oldest.all::<(i64, i64)>(&mut *tx).await? {
            if excess > 0 {
                excess -= size;
                giving_way.push(seq);
            }
        }
        release(tx, giving_way).await?;
        if excess <= 0 {
            break;
        }
    }
    Ok(())
}

pub async fn release(tx: &mut WriteTx, seqs: Vec<i64>) -> Result<()> {
    if !seqs.is_empty() {
        let delete = sql("delete from held_bodies where seq").among(seqs).then(" returning size");
        let freed: i64 = delete.all::<i64>(&mut *tx).await?.into_iter().sum();
        sql("update counters set held_bytes = held_bytes - $1").bind(freed).run(tx).await?;
    }
    Ok(())
}

pub async fn get(db: &Db, seq: i64) -> Result<Option<Held>> {
    let query = sql(format!("select {COLUMNS} from held_bodies where seq = $1 and received_at > $2"));
    query.bind(seq).bind(now() - KEPT_FOR).first(db).await
}

/// The next few after the log number `after`, for a walk through them all.
pub async fn page_after(db: &Db, after: i64) -> Result<Vec<(i64, Held)>> {
    sql(format!("select seq, {COLUMNS} from held_bodies where seq > $1 order by seq limit 32"))
        .bind(after)
        .all(db)
        .await
}

/// The bodies that are held for one cause.
pub struct Group {
    pub provider: ProviderId,
    pub diagnosis: Option<Diagnosis>,
    pub held: i64,
    /// How many came in the last hour.
    pub recent: i64,
    pub since: Time,
    pub latest: Time,
}

/// The largest first.
pub async fn groups(db: &Db) -> Result<Vec<Group>> {
    let rows = sql("select provider, diagnosis, count(*), count(*) filter (where received_at > $2), min(received_at),
         max(received_at) from held_bodies where received_at > $1 group by 1, 2 order by 3 desc");
    let rows = rows.bind(now() - KEPT_FOR).bind(now() - HOUR).all(db).await?.into_iter();
    Ok(rows
        .map(|(provider, diagnosis, held, recent, since, latest)| Group {
            provider,
            diagnosis,
            held,
            recent,
            since,
            latest,
        })
        .collect())
}

/// The first and last of each sender, and the newest small ones, which stand for the rest.
pub async fn samples(db: &Db) -> Result<Vec<(Option<Diagnosis>, Held)>> {
    let senders = "from held_bodies group by address, diagnosis order by count(*) desc limit 12";
    let samples = format!(
        "select diagnosis, {COLUMNS} from held_bodies where received_at > $1 and seq in (
         select seq from (select min(seq) as seq {senders}) as firsts
         union select seq from (select max(seq) as seq {senders}) as lasts
         union select seq from (select seq from held_bodies where size < 32768 order by seq desc limit 50) as newest)"
    );
    sql(samples).bind(now() - KEPT_FOR).all(db).await
}

/// Some of those that have been held for long enough.
pub async fn expired(db: &Db) -> Result<Vec<i64>> {
    sql("select seq from held_bodies where received_at < $1 limit 100").bind(now() - KEPT_FOR).all(db).await
}

pub async fn total_bytes(db: &Db) -> Result<i64> {
    sql("select held_bytes from counters").one(db).await
}

#[cfg(test)]
#[tokio::test]
async fn the_address_that_holds_the_most_gives_way() {
    let folder = tempfile::tempdir().unwrap();
    let db = Db::open(&crate::Database::Sqlite(folder.path().join("paidup.db"))).await.unwrap();
    let from = |address: &str| {
        Held::new(ProviderId::new("any"), address.into(), now(), &SignatureHeaders::default(), &[0; ROW_BYTES])
    };
    let (provider, stranger) = (from("192.0.2.1"), from("192.0.2.2"));
    let mut tx = db.lock().await.unwrap();
    for seq in 1..=30 {
        let held = if seq <= 2 { &provider } else { &stranger };
        hold_within(&mut tx, &[(seq, held, None)], 10 * 2048).await.unwrap();
    }
    let kept: Vec<i64> = sql("select seq from held_bodies order by seq").all(&mut tx).await.unwrap();
    assert_eq!(kept, [1, 2, 23, 24, 25, 26, 27, 28, 29, 30]);
    assert_eq!(sql("select held_bytes from counters").one::<i64>(&mut tx).await.unwrap(), 10 * 2048);
}
