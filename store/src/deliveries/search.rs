//! Finds any part of an id without a scan, and without costing the writer anything.
//!
//! The log is cut into blocks of 128 rows, and 32 blocks make a segment. Once a segment is whole, a worker stores a
//! Bloom filter of each block's six-byte substrings. The filters are sliced: one 32-bit word tells which of a segment's
//! blocks may hold a substring. A search reads a few words a segment, then only the blocks that pass and the short
//! unindexed tail, so results are exact.

use std::collections::BTreeSet;

use tokio_util::task::AbortOnDropHandle;

use crate::{
    Error, Result,
    db::{Db, On, Rows, sql, values},
};

pub const BLOCK_ROWS: i64 = 128;
const SEGMENT_BLOCKS: i64 = 32;
const SEGMENT_ROWS: i64 = BLOCK_ROWS * SEGMENT_BLOCKS;
const GRAM_BYTES: usize = 6;
/// A segment's words are stored in this many rows, each small enough to sit whole in a page.
const SHARDS: i64 = 512;
const SHARD_WORDS: usize = 240;
const MAX_GRAMS_A_SEARCH: usize = 8;
const MAX_TEXTS: usize = 200;
const READS_AT_ONCE: usize = 5;
const FEW_SEGMENTS: usize = 32;

/// The form in which ids are stored for search, and looked for. Unlike `to_lowercase`, it doesn't depend on a
/// letter's place in a word.
pub fn fold(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { text.chars().flat_map(char::to_lowercase).collect() }
}

/// The word that stands for a substring. Stored filters depend on it, so it must never change.
fn word(gram: &[u8]) -> usize {
    let packed = gram.iter().fold(0, |packed, byte| packed << 8 | u64::from(*byte));
    let mixed = packed.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
    (((mixed >> 32) * SHARDS as u64 * SHARD_WORDS as u64) >> 32) as usize
}

/// The log's first and last numbers, and the first segment that has no filter yet.
async fn extent(on: impl Into<On<'_>>) -> Result<Option<(i64, i64, i64)>> {
    let (first, last, indexed): (Option<i64>, Option<i64>, Option<i64>) = sql(
        "select (select min(seq) from paddle_webhook_ingress_logs), (select max(seq) from paddle_webhook_ingress_logs),
             (select max(id) from log_search)",
    )
    .one(on)
    .await?;
    let unindexed = indexed.map_or(0, |id| id / SHARDS + 1);
    Ok(first.zip(last).map(|(first, last)| (first, last, unindexed.max(first / SEGMENT_ROWS))))
}

/// The first log number of each block that may hold one of `texts` or has one of `seqs`, or `None` if a scan is as quick.
pub async fn blocks_of_any(db: &Db, texts: &[String], seqs: &[i64]) -> Result<Option<Vec<i64>>> {
    if texts.len() > MAX_TEXTS {
        return Ok(None);
    }
    let mut all: BTreeSet<_> = seqs.iter().map(|seq| seq - seq % BLOCK_ROWS).collect();
    for text in texts {
        let Some(some) = blocks(db, &fold(text)).await? else { return Ok(None) };
        all.extend(some);
    }
    Ok(Some(all.into_iter().collect()))
}

async fn blocks(db: &Db, needle: &str) -> Result<Option<Vec<i64>>> {
    let grams: Vec<_> = needle.as_bytes().windows(GRAM_BYTES).collect();
    if grams.is_empty() {
        return Ok(None);
    }
    let Some((first, last, unindexed)) = extent(db).await? else { return Ok(None) };
    // From the end, as ids start alike.
    let words: Vec<_> =
        grams.iter().rev().step_by(grams.len().div_ceil(MAX_GRAMS_A_SEARCH)).map(|it| word(it)).collect();
    let indexed: Vec<_> = (first / SEGMENT_ROWS..unindexed).collect();
    // Each word lies on a page of its own, and pages that have left memory come sooner when several are asked for.
    let parts = indexed.chunks(indexed.len().div_ceil(READS_AT_ONCE).max(FEW_SEGMENTS));
    let sifting =
        parts.map(|part| AbortOnDropHandle::new(tokio::spawn(sift(db.clone(), part.to_vec(), words.clone()))));
    let mut segments = Vec::new();
    for part in sifting.collect::<Vec<_>>() {
        segments.extend(part.await.map_err(Error::internal)??);
    }
    let passing = segments.into_iter().flat_map(|(segment, passing)| {
        (0..SEGMENT_BLOCKS)
            .filter(move |block| passing >> block & 1 == 1)
            .map(move |block| segment * SEGMENT_BLOCKS + block)
    });
    let blocks: Vec<_> =
        passing.chain(unindexed * SEGMENT_BLOCKS..=last / BLOCK_ROWS).map(|it| it * BLOCK_ROWS).collect();
    Ok(((blocks.len() as i64) * BLOCK_ROWS < (last - first) * 2 / 3).then_some(blocks))
}

/// Those of `segments` in which some block has all of `words`, each with a bit for those blocks.
async fn sift(db: Db, segments: Vec<i64>, words: Vec<usize>) -> Result<Vec<(i64, u32)>> {
    let mut conn = db.read().await?;
    let mut segments: Vec<_> = segments.into_iter().map(|segment| (segment, u32::MAX)).collect();
    for word in words {
        if segments.is_empty() {
            break;
        }
        let (shard, place) = ((word / SHARD_WORDS) as i64, word % SHARD_WORDS);
        let stored: Vec<(i64, Vec<u8>)> =
            sql("select id, substr(bits, cast($1 as integer), 4) from log_search where id")
                .bind(place * 4 + 1)
                .among(segments.iter().map(|(segment, _)| segment * SHARDS + shard).collect::<Vec<_>>())
                .all(&mut conn)
                .await?;
        for (id, bits) in stored {
            if let (Ok(index), Ok(bits)) = (segments.binary_search_by_key(&(id / SHARDS), |it| it.0), bits.try_into()) {
                segments[index].1 &= u32::from_le_bytes(bits);
            }
        }
        segments.retain(|(_, passing)| *passing != 0);
    }
    Ok(segments)
}

/// Stores the filters of every segment that is whole.
pub async fn index(db: &Db) -> Result<()> {
    let Some((_, last, unindexed)) = extent(db).await? else { return Ok(()) };
    index_segments(db, unindexed..last / SEGMENT_ROWS).await
}

/// Also those that have theirs.
pub async fn reindex(db: &Db) -> Result<()> {
    let Some((first, last, _)) = extent(db).await? else { return Ok(()) };
    index_segments(db, first / SEGMENT_ROWS..last / SEGMENT_ROWS).await
}

async fn index_segments(db: &Db, segments: std::ops::Range<i64>) -> Result<()> {
    for segment in segments {
        let mut words = vec![0_u32; SHARDS as usize * SHARD_WORDS];
        // In parts, to keep memory low.
        for start in (segment * SEGMENT_ROWS..).step_by(1024).take(SEGMENT_ROWS as usize / 1024) {
            let rows = sql("select seq, search from paddle_webhook_ingress_logs where seq >= $1 and seq < $1 + 1024");
            for (seq, text) in rows.bind(start).all::<(i64, String)>(db).await? {
                let block = 1 << (seq / BLOCK_ROWS % SEGMENT_BLOCKS);
                for gram in text.split('\n').flat_map(|id| id.as_bytes().windows(GRAM_BYTES)) {
                    words[word(gram)] |= block;
                }
            }
        }
        let mut rows = Rows::new("log_search", "id, bits");
        for (shard, id) in words.chunks(SHARD_WORDS).zip(segment * SHARDS..) {
            rows.push(values![id, shard.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>()]);
        }
        let mut tx = db.begin().await?;
        rows.insert(
            &mut tx,
            "on conflict (id) do update set bits = excluded.bits where log_search.bits <> excluded.bits",
        )
        .await?;
        tx.commit().await?;
    }
    Ok(())
}

/// Drops the filters of segments that retention has emptied.
pub async fn prune(db: &Db) -> Result<()> {
    let end = extent(db).await?.map_or(0, |(first, ..)| first / SEGMENT_ROWS * SHARDS);
    let some = "delete from log_search where id in (select id from log_search where id < $1 order by id limit 512)";
    while sql(some).bind(end).run(db).await? > 0 {}
    Ok(())
}
