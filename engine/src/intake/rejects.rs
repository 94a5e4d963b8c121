//! Keeps strangers from crowding a provider out: past the limit, an address's rejects share one row a minute.

use std::{
    net::IpAddr,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU32, Ordering::Relaxed},
    },
};

use billing::{MINUTE, Time};
use store::{deliveries, deliveries::row};
use wire::{Delivery, SignatureStatus};

use super::{Answer, Intake, Job};
use crate::{
    Result, now,
    throttle::{Throttle, sender},
};

pub(crate) struct Rejects {
    limit: u32,
    throttle: Throttle<Arc<AtomicU32>>,
    tallies: Mutex<Vec<Tally>>,
}

/// A 429 row, and the count that it should show.
struct Tally {
    row_id: String,
    received_at: Time,
    count: Arc<AtomicU32>,
    shown: u32,
}

impl Rejects {
    pub fn new(limit: u32) -> Self {
        Self { limit, throttle: Throttle::new(MINUTE), tallies: Mutex::default() }
    }
}

fn sentence(count: u32) -> String {
    format!("This address is past PAIDUP_REJECT_LIMIT. Further rejects answered 429 in this minute: {count}.")
}

impl Intake {
    pub(super) async fn reject(&self, mut job: Job, answer: Answer, address: IpAddr) -> Answer {
        let (rejects, received_at) = (&self.rejects, job.row.received_at);
        let over_limit = rejects.throttle.hit(&sender(address), now(), |window| {
            (rejects.limit != 0 && window.hits > rejects.limit).then(|| window.note.clone())
        });
        let Some(count) = over_limit else {
            job.row.http_status = answer.status();
            job.row.test |= self.config.sandbox;
            return self.writer.write_reject(job).await.map_or(Answer::Unavailable, |_| answer);
        };
        if count.fetch_add(1, Relaxed) == 0 {
            let row = Delivery {
                signature_status: SignatureStatus::Invalid,
                http_status: Answer::Throttled.status(),
                error: Some(sentence(1)),
                sender_address: job.row.sender_address,
                test: self.config.sandbox,
                ..row::new(job.row.provider, &job.row.route, received_at)
            };
            let tally = Tally { row_id: row.id.clone(), received_at, count, shown: 1 };
            if self.writer.write_reject(Job::new(row)).await.is_ok() {
                rejects.tallies.lock().unwrap_or_else(PoisonError::into_inner).push(tally);
            }
        }
        Answer::Throttled
    }

    /// Brings the 429 rows' counts up to date, and the rejected rows back under their limit.
    pub(crate) async fn tidy_rejects(&self) -> Result<()> {
        let mut updates = Vec::new();
        self.rejects.tallies.lock().unwrap_or_else(PoisonError::into_inner).retain_mut(|tally| {
            let count = tally.count.load(Relaxed);
            if count != tally.shown {
                tally.shown = count;
                updates.push((tally.received_at, tally.row_id.clone(), sentence(count)));
            }
            now() - tally.received_at < MINUTE
        });
        for some in updates.chunks(200) {
            let mut tx = self.db.begin().await?;
            for (received_at, id, error) in some {
                row::set_error(&mut tx, *received_at, id, error).await?;
            }
            tx.commit().await?;
        }
        Ok(deliveries::retention::prune_rejected_rows(&self.db).await?)
    }
}
