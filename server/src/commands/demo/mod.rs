//! `paidup serve --demo`: a database of its own, and made-up traffic that is verified and stored like any other.

mod catalog;
mod history;

use std::{net::Ipv4Addr, path::PathBuf, sync::Arc, time::Duration};

use anyhow::{Context, Result, ensure};
use billing::{DAY, HOUR, MINUTE};
use engine::{Answer, Body, Config, Database, Engine, Request, now};
use futures_util::future::try_join_all;
use providers::{Provider, SignatureHeaders, scenario::Scenario};
use tokio_util::sync::CancellationToken;

use self::history::Post;
use super::{sender::Sender, simulate::Simulation};
use crate::settings::{Settings, configure_demo, simulated_providers};

/// From a range that is reserved for examples.
const SENDER: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 7);
/// New buyers come ever more slowly, so that today's bar doesn't dwarf the month.
const FIRST_PAUSE: Duration = Duration::from_secs(20);
const LATER_BUYERS: u32 = 40;

pub struct Demo {
    file: PathBuf,
}

impl Demo {
    /// Empties the demo's directory, and puts the demo's keys in place of any real ones.
    pub fn prepare(settings: &Settings, config: &mut Config) -> Result<Self> {
        settings.data_dir()?;
        let file = settings.demo_file()?;
        for file in ["db", "db-wal", "db-shm"].map(|end| file.with_extension(end)).iter().filter(|it| it.exists()) {
            std::fs::remove_file(file).with_context(|| format!("{} can't be replaced", file.display()))?;
        }
        configure_demo(config)?;
        Ok(Self { file })
    }

    pub fn database(&self) -> Database {
        Database::Sqlite(self.file.clone())
    }

    /// `spare` is a second copy of the installation's settings. After `stop` it ends once nothing waits to be written.
    pub async fn play(self, engine: Arc<Engine>, spare: Config, url: String, stop: CancellationToken) {
        let playing = async {
            catalog::fill(&engine).await?;
            self.load_history(&engine, &stop).await?;
            self.reject_a_payment(engine.config.providers.primary(), spare).await?;
            stop.run_until_cancelled(self.keep_selling(engine.config.providers.primary(), &url)).await.unwrap_or(Ok(()))
        };
        if let Err(error) = playing.await {
            tracing::warn!(%error, "the demo's traffic has stopped");
        }
    }

    async fn load_history(&self, engine: &Engine, stop: &CancellationToken) -> Result<()> {
        let accept = async |post: &Post<'_>| {
            let answer = receive(engine, post, &sign(post.provider, post)?).await;
            ensure!(answer == Answer::Accepted, "a made-up event was answered {}", answer.status());
            Ok(())
        };
        // Those that wait together share a commit.
        for posts in history::posts(&engine.config.providers, now()).chunks(128) {
            if stop.is_cancelled() {
                return Ok(());
            }
            let mut receiving = Vec::new();
            for post in posts {
                receiving.push(accept(post));
            }
            try_join_all(receiving).await?;
        }
        let stranger = simulated_providers()?;
        for (age, is_signed) in [(19 * DAY, false), (12 * DAY, true), (12 * DAY - HOUR, true), (2 * DAY, false)] {
            let post = history::unrelated(engine.config.providers.primary(), now() - age);
            let signature = is_signed.then(|| sign(stranger.primary(), &post)).transpose()?;
            receive(engine, &post, &signature.unwrap_or_default()).await;
        }
        Ok(())
    }

    /// A node that still had an old secret rejects a real checkout. Today's secret accepts it, so a rescue works.
    async fn reject_a_payment(&self, signer: &Provider, mut config: Config) -> Result<()> {
        configure_demo(&mut config)?;
        let outdated = Engine::open(&self.database(), config).await?;
        for post in history::rejected(outdated.config.providers.primary(), now() - 3 * HOUR - 20 * MINUTE) {
            receive(&outdated, &post, &sign(signer, &post)?).await;
        }
        outdated.close().await;
        Ok(())
    }

    async fn keep_selling(&self, provider: &Provider, url: &str) -> Result<()> {
        let sender = Sender::new(format!("{url}{}", provider.route()), provider)?;
        for number in 1..=LATER_BUYERS {
            tokio::time::sleep(FIRST_PAUSE * number).await;
            let scenario = if number % 3 == 0 { Scenario::Trial } else { Scenario::Checkout };
            let simulation =
                Simulation { scenario, buyer: history::newcomer(number), end: now(), shuffle: false, duplicate: false };
            simulation.send(&sender, |_, _| {}).await?;
        }
        Ok(())
    }
}

fn sign(signer: &Provider, post: &Post) -> Result<SignatureHeaders> {
    signer.webhooks.sign(post.body.as_bytes(), post.at).context("An event could not be signed")
}

async fn receive(engine: &Engine, post: &Post<'_>, signature: &SignatureHeaders) -> Answer {
    let body = Body::Whole(post.body.as_bytes());
    engine
        .intake
        .receive(Request { provider: post.provider, address: SENDER.into(), arrived_at: post.at, signature, body })
        .await
}
