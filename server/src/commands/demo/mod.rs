//! `paidup serve --demo`: a database of its own, and made-up traffic that is verified and stored like any other.

mod catalog;
mod history;

use std::{net::Ipv4Addr, path::PathBuf, time::Duration};

use anyhow::{Context, Result, ensure};
use billing::{DAY, HOUR, MINUTE, Provider, paddle, scenario::Scenario, waffo};
use engine::{Answer, Body, Config, Database, Engine, Request, now};
use futures_util::{StreamExt, TryStreamExt, stream};
use tokio_util::sync::CancellationToken;

use self::history::Post;
use super::{
    sender::{Sender, Signer},
    simulate::{SIMULATED_STORE, Simulation},
};
use crate::settings::Settings;

/// From a range that is reserved for examples.
const SENDER: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 7);
/// New buyers come ever more slowly, so that today's bar doesn't dwarf the month.
const FIRST_PAUSE: Duration = Duration::from_secs(20);
const LATER_BUYERS: u32 = 40;

pub struct Demo {
    dir: PathBuf,
    secret: String,
    waffo_key: waffo::Signer,
}

impl Demo {
    /// Empties the demo's directory, and puts the demo's keys in place of any real ones.
    pub fn prepare(settings: &Settings, config: &mut Config) -> Result<Self> {
        let dir = settings.data_dir()?.join("demo");
        for file in ["demo.db", "demo.db-wal", "demo.db-shm"].map(|name| dir.join(name)).iter().filter(|it| it.exists())
        {
            std::fs::remove_file(file).with_context(|| format!("{} can't be replaced", file.display()))?;
        }
        let secret = format!("pdl_ntfset_demo_{}", engine::random_token(32));
        let demo = Self { dir, secret, waffo_key: waffo::Signer::generate().context("No key could be made")? };
        demo.configure(config, &demo.secret);
        Ok(demo)
    }

    fn configure(&self, config: &mut Config, secret: &str) {
        let test_key = self.waffo_key.public_key().and_then(|key| waffo::PublicKey::parse(&key));
        config.providers.paddle = paddle::Verifier::new([secret], 300);
        config.providers.waffo = waffo::Verifier { store_ids: vec![SIMULATED_STORE.into()], prod_key: None, test_key };
        config.providers.owner_keys = vec!["org_id".into()];
        (config.paddle_secret, config.paddle_api, config.allowed_ips) = (Some(secret.into()), None, Vec::new());
        (config.demo, config.sandbox, config.policy.test_traffic_counts) = (true, true, true);
    }

    pub fn database(&self) -> Database {
        Database::Sqlite(self.dir.join("demo.db"))
    }

    /// `spare` is a second copy of the installation's settings. After `stop` it ends once nothing waits to be written.
    pub async fn play(self, engine: Engine, spare: Config, url: String, stop: CancellationToken) {
        let playing = async {
            catalog::fill(&engine).await?;
            self.load_history(&engine, &stop).await?;
            self.reject_a_payment(spare).await?;
            stop.run_until_cancelled(self.keep_selling(&url)).await.unwrap_or(Ok(()))
        };
        if let Err(error) = playing.await {
            tracing::warn!(%error, "the demo's traffic has stopped");
        }
    }

    async fn load_history(&self, engine: &Engine, stop: &CancellationToken) -> Result<()> {
        let accept = |post: Post| async move {
            if stop.is_cancelled() {
                return Ok(());
            }
            let answer = receive(engine, &post, &self.sign(&post)?).await;
            ensure!(answer == Answer::Accepted, "a made-up event was answered {}", answer.status());
            Ok(())
        };
        // Those that wait together share a commit.
        stream::iter(history::posts(now())).map(accept).buffered(128).try_collect::<()>().await?;
        for (age, secret) in
            [(19 * DAY, None), (12 * DAY, Some("a guess")), (12 * DAY - HOUR, Some("another")), (2 * DAY, None)]
        {
            let post = history::price_change(now() - age);
            let signature = secret.map(|secret| paddle::sign(secret, post.body.as_bytes(), post.at));
            receive(engine, &post, &signature.unwrap_or_default()).await;
        }
        Ok(())
    }

    /// A node that still had an old secret turns a real checkout away. Today's secret accepts it, so a rescue works.
    async fn reject_a_payment(&self, mut config: Config) -> Result<()> {
        self.configure(&mut config, "pdl_ntfset_demo_that_was_replaced");
        let outdated = Engine::open(&self.database(), config).await?;
        for post in history::turned_away(now() - 3 * HOUR - 20 * MINUTE) {
            receive(&outdated, &post, &self.sign(&post)?).await;
        }
        outdated.close().await;
        Ok(())
    }

    async fn keep_selling(&self, url: &str) -> Result<()> {
        let route = format!("{url}{}", Provider::Paddle.route());
        let sender = Sender::new(route, Signer::Paddle(self.secret.clone().into()))?;
        for turn in 1..=LATER_BUYERS {
            tokio::time::sleep(FIRST_PAUSE * turn).await;
            let scenario = if turn % 3 == 0 { Scenario::Trial } else { Scenario::Checkout };
            let simulation =
                Simulation { scenario, buyer: history::newcomer(turn), end: now(), shuffle: false, duplicate: false };
            simulation.send(&sender, |_, _| {}).await?;
        }
        Ok(())
    }

    fn sign(&self, post: &Post) -> Result<String> {
        if post.provider == Provider::Waffo {
            return self.waffo_key.sign(post.body.as_bytes(), post.at).context("An event could not be signed");
        }
        Ok(paddle::sign(&self.secret, post.body.as_bytes(), post.at))
    }
}

async fn receive(engine: &Engine, post: &Post, signature: &str) -> Answer {
    let body = Body::Whole(post.body.as_bytes());
    engine
        .receive(Request { provider: post.provider, address: SENDER.into(), arrived_at: post.at, signature, body })
        .await
}
