//! Which ids each transaction touched, in the order of commits. The projector and the caches follow this record.

use crate::{
    Conn, IdHash, On, Result,
    db::{Rows, sql, values},
    state,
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
    Live,
    /// It is projected without telling anyone.
    History,
}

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
    pub touched: Touched,
}

pub(crate) async fn insert(tx: &mut Conn, seq: i64, kind: ChangeKind, touched: Touched) -> Result<()> {
    let mut rows = Rows::new("paidup_changes", "seq, nonce, is_history, subjects, sources");
    rows.push(values![seq, state::nonce(), kind == ChangeKind::History, pack(touched.subjects), pack(touched.sources)]);
    rows.insert(tx, "").await
}

/// Of one kind, or of both.
pub async fn after(on: impl Into<On<'_>>, seq: i64, kind: Option<ChangeKind>, limit: usize) -> Result<Vec<Change>> {
    let rows = sql("select seq, nonce, subjects, sources from paidup_changes where seq > $1").bind(seq);
    let rows = rows.then_if(" and is_history = ?", kind.map(|kind| kind == ChangeKind::History));
    let rows: Vec<(i64, i64, Vec<u8>, Vec<u8>)> =
        rows.then_with(" order by seq limit ?", limit).brief().all(on).await?;
    let changes = rows.into_iter().map(|(seq, nonce, subjects, sources)| Change {
        id: ChangeId { seq, nonce },
        touched: Touched { subjects: unpack(&subjects), sources: unpack(&sources) },
    });
    Ok(changes.collect())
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
