//! `paidup serve --demo`: the emulator, a database of its own, and a month of traffic that is verified and stored like any
//! other.

mod buyers;
mod catalog;
mod history;
mod posts;

use std::{
    fs::{File, TryLockError},
    sync::Arc,
    time::Duration,
};

use anyhow::{Context, Result, bail, ensure};
use billing::{DAY, HOUR};
use emulator::{Account, Emulator, account::Delivery};
use engine::{Answer, Config, Database, Engine, now};
use futures_util::future::try_join_all;
use providers::Provider;
use tokio_util::sync::CancellationToken;

use self::{
    buyers::{Buyer, FIRST_LATER_BUYER},
    catalog::{PRO, PRO_TRIAL, STARTER},
    history::History,
    posts::Post,
};
use crate::{
    emulation::EmulatorDatabase,
    settings::{DATA_DIR, Link, Settings},
};

/// New buyers come ever more slowly, so that today's bar doesn't dwarf the month.
const FIRST_PAUSE: Duration = Duration::from_secs(20);
const LATER_BUYERS: u32 = 40;

pub struct Demo {
    database: Database,
    history: History,
    /// The installation's settings, with a secret that is not the emulator's.
    outdated: Config,
}

impl Demo {
    /// Another demo is refused for as long as the lock that comes with it is kept.
    pub fn empty_database(settings: &Settings) -> Result<EmulatorDatabase> {
        let (directory, file) = (settings.data_dir()?, settings.demo_file()?);
        let lock = File::create(directory.join("demo.lock")).context("The demo can't write to its directory")?;
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            bail!("Another demo is running in {}. Stop it, or give this one another {DATA_DIR}.", directory.display());
        }
        for file in ["db", "db-wal", "db-shm"].map(|end| file.with_extension(end)).iter().filter(|it| it.exists()) {
            std::fs::remove_file(file).with_context(|| format!("{} can't be replaced", file.display()))?;
        }
        Ok(EmulatorDatabase { database: Database::Sqlite(file), directory: None, _lock: Some(lock) })
    }

    /// Gives `account`, which must be new, a past. `spare` is a second copy of the installation's settings.
    pub fn prepare(account: &mut Account, database: &Database, mut spare: Config) -> Result<Self> {
        let now = account.now();
        *account = account.emptied(now - history::LENGTH);
        let history = history::live_through(account, now).context("The demo's history could not be made")?;
        spare.demo = true;
        Link::new(spare.public_url.clone()).configure(&mut spare)?;
        Ok(Self { database: database.clone(), history, outdated: spare })
    }

    /// After `stop` it ends once nothing waits to be written.
    pub async fn play(self, engine: Arc<Engine>, emulator: Arc<Emulator>, stop: CancellationToken) {
        let playing = async {
            catalog::fill(&engine).await?;
            self.load_history(&engine, &stop).await?;
            self.reject_a_payment(engine.config.providers.primary()).await?;
            stop.run_until_cancelled(keep_selling(&emulator)).await.unwrap_or(Ok(()))
        };
        if let Err(error) = playing.await {
            tracing::warn!(%error, "the demo's traffic has stopped");
        }
    }

    async fn load_history(&self, engine: &Engine, stop: &CancellationToken) -> Result<()> {
        let accept = async |post: &Post<'_>| {
            let answer = post.send(engine, Some(post.provider)).await?;
            ensure!(answer == Answer::Accepted, "a made-up event was answered {}", answer.status());
            Ok(())
        };
        // Those that wait together share a commit.
        for posts in posts::all(&engine.config.providers, &self.history.accepted, now()).chunks(128) {
            if stop.is_cancelled() {
                return Ok(());
            }
            let mut receiving = Vec::new();
            for post in posts {
                receiving.push(accept(post));
            }
            try_join_all(receiving).await?;
        }
        let stranger = self.outdated.providers.primary();
        for (age, is_signed) in [(19 * DAY, false), (12 * DAY, true), (12 * DAY - HOUR, true), (2 * DAY, false)] {
            let post = Post::unrelated(engine.config.providers.primary(), now() - age);
            post.send(engine, is_signed.then_some(stranger)).await?;
        }
        Ok(())
    }

    /// A node that still had an old secret rejects a real checkout. Today's secret accepts it, so a rescue works.
    async fn reject_a_payment(self, signer: &Provider) -> Result<()> {
        let outdated = Engine::open(&self.database, self.outdated).await?;
        for webhook in &self.history.rejected {
            Post::of(outdated.config.providers.primary(), webhook).send(&outdated, Some(signer)).await?;
        }
        outdated.close().await;
        Ok(())
    }
}

/// Nobody comes while webhooks are being dropped or held, so that what is lost is what the visitor bought.
async fn keep_selling(emulator: &Arc<Emulator>) -> Result<()> {
    for number in 1..=LATER_BUYERS {
        tokio::time::sleep(FIRST_PAUSE * number).await;
        let buyer = Buyer::new(FIRST_LATER_BUYER + 2 + number as usize, [PRO_TRIAL, STARTER, PRO][number as usize % 3]);
        let buy = move |account: &mut Account| match account.delivery() {
            Delivery::Dropped | Delivery::Held => Ok(()),
            _ => buyer.buy(account).map(drop),
        };
        emulator.run(buy).await?;
    }
    Ok(())
}
