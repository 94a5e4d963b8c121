//! Which names each transaction touched, in the order of commits. The projector and the caches follow it.

use crate::{
    Result,
    db::{Conn, On, Rows, sql, values},
};

/// Rows are kept for this many log numbers after they are projected. A cache that is further behind starts afresh.
pub(crate) const KEPT_SEQS: i64 = 10_000;

#[derive(Default)]
pub(crate) struct Touched {
    /// A log number that the transaction reserved.
    pub seq: i64,
    /// What there is news of.
    pub subjects: Vec<i64>,
    /// The names that lead to them.
    pub sources: Vec<i64>,
}

impl Touched {
    pub fn names(&self) -> impl Iterator<Item = i64> {
        self.subjects.iter().chain(&self.sources).copied()
    }

    pub fn add(&mut self, subject: i64, edges: &[(i64, i64)]) {
        self.subjects.push(subject);
        self.sources.extend(edges.iter().map(|(source, _)| source));
    }
}

/// History is projected without telling anyone.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    News,
    History,
}

pub(crate) async fn note(tx: &mut Conn, kind: Kind, touched: Touched) -> Result<()> {
    if touched.subjects.is_empty() {
        return Ok(());
    }
    let mut rows = Rows::new("paidup_changes", "seq, is_history, subjects, sources");
    rows.push(values![touched.seq, kind == Kind::History, pack(touched.subjects), pack(touched.sources)]);
    rows.insert(tx, "").await
}

/// Of one kind, or of both.
pub(crate) async fn after(on: impl Into<On<'_>>, seq: i64, kind: Option<Kind>, limit: usize) -> Result<Vec<Touched>> {
    let rows = sql("select seq, subjects, sources from paidup_changes where seq > $1").bind(seq);
    let rows = rows.then_if(" and is_history = ?", kind.map(|kind| kind == Kind::History));
    let rows: Vec<(i64, Vec<u8>, Vec<u8>)> = rows.then_with(" order by seq limit ?", limit).brief().all(on).await?;
    Ok(rows
        .iter()
        .map(|(seq, subjects, sources)| Touched { seq: *seq, subjects: unpack(subjects), sources: unpack(sources) })
        .collect())
}

pub(crate) async fn prune(tx: &mut Conn, projected_to: i64) -> Result<()> {
    sql("delete from paidup_changes where seq <= $1").bind(projected_to - KEPT_SEQS).run(tx).await.map(drop)
}

fn pack(mut names: Vec<i64>) -> Vec<u8> {
    names.sort_unstable();
    names.dedup();
    names.into_iter().flat_map(i64::to_le_bytes).collect()
}

fn unpack(bytes: &[u8]) -> Vec<i64> {
    bytes.as_chunks().0.iter().copied().map(i64::from_le_bytes).collect()
}
