//! A transaction that holds the write lock, and records what it changed when it commits.

use std::ops::{Deref, DerefMut};

use crate::{
    Conn, Db, On, Result,
    changes::{self, ChangeKind, Touched},
    state::{self, Counters},
};

/// Every node takes the same lock first, so log numbers rise in the order of commits, and no two of these can deadlock.
///
/// Whatever bears on an answer can be written only through one. The function that writes it notes the change here, so
/// its caller has nothing to remember.
pub struct WriteTx {
    conn: Conn,
    db: Db,
    counters: Counters,
    /// How many log numbers were reserved for deliveries.
    reserved: i64,
    pub(crate) changed: Changed,
}

#[derive(Default)]
pub(crate) struct Changed {
    pub live: Touched,
    pub history: Touched,
    pub import: Touched,
    pub catalog: bool,
    /// Something that any cached answer or key may depend on.
    pub everything: bool,
    pub channels: bool,
    pub outbox: bool,
}

impl Db {
    pub async fn lock(&self) -> Result<WriteTx> {
        WriteTx::new(self, self.begin().await?, 0).await
    }

    /// On the writer's own connection, and with a log number for each of `deliveries`.
    pub async fn lock_as_writer(&self, deliveries: usize) -> Result<WriteTx> {
        WriteTx::new(self, self.begin_as_writer().await?, deliveries as i64).await
    }
}

impl WriteTx {
    async fn new(db: &Db, mut conn: Conn, reserved: i64) -> Result<Self> {
        let counters = state::reserve_seqs(&mut conn, reserved).await?;
        Ok(Self { conn, db: db.clone(), counters, reserved, changed: Changed::default() })
    }

    /// As they were when the lock was taken.
    pub fn counters(&self) -> Counters {
        self.counters
    }

    /// The first of the log numbers that were reserved.
    pub fn first_seq(&self) -> i64 {
        self.counters.last_seq - self.reserved + 1
    }

    pub async fn commit(mut self) -> Result<()> {
        let Changed { live, history, import, catalog, everything, channels, outbox } =
            std::mem::take(&mut self.changed);
        let is_import = !import.subjects.is_empty();
        let mut records = vec![(ChangeKind::Live, live), (ChangeKind::History, history), (ChangeKind::Import, import)];
        records.retain(|(_, touched)| !touched.subjects.is_empty());

        // Each record needs a log number. It may share that of a delivery.
        let needed = records.len().max(catalog.into()) as i64;
        let mut last_seq = self.counters.last_seq;
        if needed > self.reserved {
            last_seq = state::reserve_seqs(&mut self.conn, needed - self.reserved).await?.last_seq;
        }
        for ((kind, touched), seq) in records.into_iter().zip(last_seq - needed + 1..) {
            changes::insert(&mut self.conn, seq, kind, touched).await?;
        }
        if catalog {
            state::set_catalog_seq(&mut self.conn, last_seq).await?;
        }
        if catalog || everything {
            state::renew_cache_version(&mut self.conn).await?;
        }
        if channels {
            state::renew_channels_version(&mut self.conn).await?;
        }
        self.conn.commit().await?;

        let signals = self.db.signals();
        if needed > 0 || everything {
            signals.changes.notify_one();
        }
        if outbox || channels {
            signals.outbox.notify_one();
        }
        if self.reserved > 0 {
            signals.log.send_replace(());
        }
        // Each batch of an import writes pages all over the database. The commit stands even if this fails.
        if is_import {
            self.db.checkpoint_beside_writers().await.ok();
        }
        Ok(())
    }
}

impl Changed {
    pub fn of_kind(&mut self, kind: ChangeKind) -> &mut Touched {
        match kind {
            ChangeKind::Live => &mut self.live,
            ChangeKind::History => &mut self.history,
            ChangeKind::Import => &mut self.import,
        }
    }
}

impl Deref for WriteTx {
    type Target = Conn;

    fn deref(&self) -> &Conn {
        &self.conn
    }
}

impl DerefMut for WriteTx {
    fn deref_mut(&mut self) -> &mut Conn {
        &mut self.conn
    }
}

impl<'a> From<&'a mut WriteTx> for On<'a> {
    fn from(tx: &'a mut WriteTx) -> Self {
        Self::Conn(&mut tx.conn)
    }
}
