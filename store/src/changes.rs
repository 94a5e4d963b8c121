//! Which ids each transaction touched, in the order of commits. The projector and the caches follow this record.

use billing::Time;

use crate::{
    Conn, Error, IdHash, On, Result,
    db::{Query, Rows, sql, values},
    now, state,
};

/// Rows are kept for this many log numbers after they are projected. A cache that is further behind starts afresh.
const KEPT_SEQS: i64 = 10_000;

/// As hashes.
#[derive(Default)]
pub struct Touched {
    /// What has changed.
    pub subjects: Vec<IdHash>,
    /// The ids that lead to them.
    pub sources: Vec<IdHash>,
}

impl Touched {
    pub fn all(&self) -> impl Iterator<Item = IdHash> {
        self.subjects.iter().chain(&self.sources).copied()
    }

    pub(crate) fn add(&mut self, subject: IdHash, edges: &[(IdHash, IdHash)]) {
        self.subjects.push(subject);
        self.sources.extend(edges.iter().map(|(source, _)| source));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ChangeKind {
    Live = 0,
    /// It is projected without telling anyone.
    History = 1,
    /// Rows of a table of links or grants. Apps are told of them, but after live changes.
    Import = 2,
}

impl ChangeKind {
    /// In the order of their numbers.
    pub const ALL: [Self; 3] = [Self::Live, Self::History, Self::Import];
    /// They wait in one queue, behind the live ones.
    pub const BULK: [Self; 2] = [Self::History, Self::Import];
}

/// A row's [`ChangeKind`].
const KIND: &str = "is_history + 2 * is_import";

/// A log number alone could be used again after a failover that lost a commit. The default comes before every change.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ChangeId {
    pub seq: i64,
    nonce: i64,
}

/// All that a cache needs in order to see whether anything has changed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Head {
    pub last_change: ChangeId,
    /// The log number of the catalog's last change.
    pub catalog_seq: i64,
    /// It differs after whatever bears on every answer.
    pub cache_version: i64,
}

pub struct Change {
    pub id: ChangeId,
    pub kind: ChangeKind,
    pub touched: Touched,
}

pub(crate) async fn insert(tx: &mut Conn, seq: i64, kind: ChangeKind, touched: Touched) -> Result<()> {
    let mut rows = Rows::new("paidup_changes", "seq, nonce, is_history, is_import, created_at, subjects, sources");
    let (is_history, is_import) = (kind == ChangeKind::History, kind == ChangeKind::Import);
    rows.push(values![
        seq,
        state::nonce(),
        is_history,
        is_import,
        now(),
        pack(touched.subjects),
        pack(touched.sources)
    ]);
    rows.insert(tx, "").await
}

fn select_after(columns: &str, seq: i64, kinds: &[ChangeKind]) -> Query {
    let numbers: Vec<_> = kinds.iter().map(|kind| (*kind as u8).to_string()).collect();
    sql(format!("select {columns} from paidup_changes where seq > $1 and {KIND} in ({})", numbers.join(", "))).bind(seq)
}

pub async fn after(on: impl Into<On<'_>>, seq: i64, kinds: &[ChangeKind], limit: usize) -> Result<Vec<Change>> {
    let rows = select_after(&format!("seq, nonce, {KIND}, subjects, sources"), seq, kinds);
    let rows: Vec<(_, _, u16, Vec<u8>, Vec<u8>)> =
        rows.then_with(" order by seq limit ?", limit).brief().all(on).await?;
    let changes = rows.into_iter().map(|(seq, nonce, kind, subjects, sources)| {
        Ok(Change {
            id: ChangeId { seq, nonce },
            kind: *ChangeKind::ALL.get(usize::from(kind)).ok_or_else(|| Error::corrupt("a change has no kind"))?,
            touched: Touched { subjects: unpack(&subjects), sources: unpack(&sources) },
        })
    });
    changes.collect()
}

/// When the first of those after `seq` was made.
pub async fn oldest_after(on: impl Into<On<'_>>, seq: i64, kinds: &[ChangeKind]) -> Result<Option<Time>> {
    select_after("created_at", seq, kinds).then(" and created_at is not null order by seq limit 1").first(on).await
}

pub async fn head(on: impl Into<On<'_>>) -> Result<Head> {
    let head = sql("select coalesce(seq, 0), coalesce(nonce, 0), catalog_seq, cache_version from counters
        left join (select seq, nonce from paidup_changes order by seq desc limit 1) as last on true");
    let (seq, nonce, catalog_seq, cache_version) = head.brief().one(on).await?;
    Ok(Head { last_change: ChangeId { seq, nonce }, catalog_seq, cache_version })
}

/// Whether the database's history still has that change in it.
pub async fn contains(on: impl Into<On<'_>>, id: ChangeId) -> Result<bool> {
    let stored = sql("select nonce from paidup_changes where seq = $1").bind(id.seq).first(on).await?;
    Ok(id == ChangeId::default() || stored == Some(id.nonce))
}

pub async fn prune(tx: &mut Conn, projected_to: i64) -> Result<()> {
    sql("delete from paidup_changes where seq <= $1").bind(projected_to - KEPT_SEQS).run(tx).await.map(drop)
}

fn pack(mut hashes: Vec<IdHash>) -> Vec<u8> {
    hashes.sort_unstable();
    hashes.dedup();
    hashes.into_iter().flat_map(|hash| hash.0.to_le_bytes()).collect()
}

fn unpack(bytes: &[u8]) -> Vec<IdHash> {
    bytes.as_chunks().0.iter().copied().map(i64::from_le_bytes).map(IdHash).collect()
}
