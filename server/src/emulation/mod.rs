//! Paidup on its emulator of Paddle: starting the two together, and the routes under `/emulator`.

mod auth;
mod controls;
mod database;
mod host;
mod panel;

use std::{net::SocketAddr, path::PathBuf, sync::Arc};

use anyhow::{Context, Result, ensure};
use axum::{
    Extension, Router,
    extract::DefaultBodyLimit,
    middleware::from_fn_with_state,
    response::Redirect,
    routing::{any, get},
};
pub use database::EmulatorDatabase;
use emulator::{Account, Destination, Emulator, pages::PATH};
use engine::{Config, EmulatorLease, Engine, random_token};
use host::Host;
use url::Url;

use crate::{
    api::Failure,
    settings::{self, Link, SYNC_INTERVAL, Settings, unpasted},
};

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "For the emulator")]
pub struct Options {
    /// Apply this catalog file first
    #[arg(long, value_name = "FILE", requires = "emulator")]
    pub catalog: Option<PathBuf>,
    /// Where a buyer goes after paying, with _ptxn added
    #[arg(long, value_name = "URL", requires = "emulated", value_parser = web_url)]
    success_url: Option<Url>,
    /// Also send each webhook to a handler of your own
    #[arg(long, value_name = "URL", requires = "emulated", value_parser = web_url)]
    forward: Option<Url>,
    /// What signs the forwarded webhooks; else a new secret, which is printed
    #[arg(long, value_name = "SECRET", requires = "forward")]
    forward_secret: Option<String>,
}

fn web_url(text: &str) -> Result<Url, &'static str> {
    settings::web_url(unpasted(text)).ok_or("it must start with http:// or https://")
}

/// What is settled before the database is opened.
pub struct Setup {
    link: Link,
    forward: Option<Destination>,
    success_url: Option<Url>,
    /// For the start-up banner.
    pub notices: Vec<String>,
}

/// A running emulator.
pub struct Emulation {
    pub emulator: Arc<Emulator>,
    pub lease: EmulatorLease,
    link: Link,
}

impl Setup {
    /// Puts the emulator in the place of every provider that `config` has.
    pub fn new(settings: &Settings, options: &Options, address: SocketAddr, config: &mut Config) -> Result<Self> {
        let link = Link::new(settings::local_url(address));
        link.configure(config)?;
        // A sync that ran by itself would repair a dropped webhook in the middle of a test.
        if !settings.is_set(SYNC_INTERVAL) {
            config.sync_interval = 0;
        }
        let mut notices = vec![
            "Paddle is emulated, so no money moves. Every PADDLE_… and WAFFO_… setting is ignored.".to_owned(),
            format!("  Panel:     {}{PATH}", config.public_url),
            format!("  Its API:   {}{PATH}/paddle", config.public_url),
        ];
        if let ignored @ [_, ..] = &settings.ignored_names()[..] {
            notices.push(format!("  Ignored:   {}", ignored.join(", ")));
        }
        if config.admin_secret.is_none() {
            let secret = random_token(32);
            notices.push(format!("  Admin secret:  {secret}"));
            config.admin_secret = Some(secret.into());
        }
        let given = options.forward_secret.as_deref().map(unpasted);
        ensure!(given != Some(""), "--forward-secret is empty.");
        let forward = options.forward.as_ref().map(|url| {
            let secret = given.map_or_else(settings::new_webhook_secret, str::to_owned);
            notices.extend(given.is_none().then(|| format!("  Forward secret:  {secret}")));
            Destination { url: url.to_string(), secret }
        });
        Ok(Self { link, forward, success_url: options.success_url.clone(), notices })
    }

    /// Marks the database, and gives the account that the emulator left in it.
    pub async fn claim(&self, engine: &Engine) -> Result<(EmulatorLease, Account)> {
        let lease = engine.emulation.claim(&self.link.to_mark()).await?;
        Ok((lease, settings::saved_account(engine, None).await?))
    }

    pub fn start(self, engine: &Arc<Engine>, lease: EmulatorLease, account: Account) -> Result<Emulation> {
        let route = engine.config.providers.primary().route();
        let at = |base: &str| Destination { url: format!("{base}{route}"), secret: self.link.webhook_secret.clone() };
        let options = emulator::Options {
            receiver: Some(at(&self.link.url)),
            listed_destinations: [at(&engine.config.public_url)].into_iter().chain(self.forward.clone()).collect(),
            forward: self.forward,
            success_url: self.success_url,
        };
        let emulator = Emulator::new(account, Host(engine.clone()), options).context("The emulator can't start")?;
        Ok(Emulation { emulator, lease, link: self.link })
    }
}

impl Emulation {
    /// The controls and the pages.
    pub fn router(&self) -> Router<Arc<Engine>> {
        let routes = (controls::router().merge(panel::router()))
            .merge(emulator::pages::router(self.emulator.clone()))
            .method_not_allowed_fallback(async || Failure::WRONG_METHOD)
            .fallback(async || Failure::new(404, "NOT_FOUND", "The emulator has no such route."))
            .layer(Extension(self.emulator.clone()));
        Router::new().nest(PATH, routes).route(&format!("{PATH}/"), get(async || Redirect::to(PATH)))
    }

    /// It reads its own bodies, once it has checked the key, so that every refusal is in Paddle's terms.
    pub fn paddle_router(&self, engine: &Arc<Engine>) -> Router<Arc<Engine>> {
        let keys = (engine.clone(), Arc::<str>::from(self.link.api_key.as_str()));
        let api = emulator::api::router(self.emulator.clone()).layer(DefaultBodyLimit::max(engine::MAX_BODY_BYTES));
        Router::new().nest_service(&format!("{PATH}/paddle"), api.layer(from_fn_with_state(keys, auth::require_key)))
    }

    /// Saves which webhooks have arrived, so that the next start doesn't send them again.
    pub async fn stop(self) {
        let _ = self.emulator.run(|_| Ok(())).await;
        let _ = self.lease.release().await;
    }
}

/// What a server without the emulator has there.
pub fn absent() -> Router<Arc<Engine>> {
    let absent = any(async || Failure::new(404, "NOT_FOUND", "This server was not started with --emulator."));
    Router::new().route(PATH, absent.clone()).route(&format!("{PATH}/{{*rest}}"), absent)
}
