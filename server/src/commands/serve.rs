//! `paidup serve`.

use std::{net::SocketAddr, path::Path, sync::Arc, time::Duration};

use anyhow::{Context, Result, anyhow};
use engine::{ApplyMode, Caller, Config, Database, Engine};
use tokio::{
    net::{TcpListener, TcpSocket},
    signal::unix::{SignalKind, signal},
    task::JoinSet,
};
use tokio_util::sync::CancellationToken;

use super::{
    demo::Demo,
    telemetry,
    terminal::{read_file, say},
};
use crate::{
    console,
    emulation::{self, Emulation, EmulatorDatabase, Setup},
    http::{self, TrustedProxies},
    router::router,
    settings::{self, ADDR, READ_TIMEOUT, Settings, TRUSTED_PROXIES},
};

/// Longer than any request that is making progress.
const SHUTDOWN_TIMEOUT: Duration = Duration::from_secs(25);
/// The same on Linux and macOS.
const SIGXFSZ: i32 = 25;

#[derive(clap::Args)]
pub struct Options {
    /// Run on a local Paddle that needs no account, for tests
    #[arg(long, group = "emulated")]
    emulator: bool,
    /// Run on the emulator, with a separate database and made-up customers
    #[arg(long, group = "emulated")]
    demo: bool,
    #[command(flatten)]
    emulation: emulation::Options,
}

impl Options {
    pub fn is_emulated(&self) -> bool {
        self.emulator || self.demo
    }
}

/// What is served.
struct Installation {
    engine: Arc<Engine>,
    database: Database,
    emulation: Option<Emulation>,
    demo: Option<Demo>,
    /// For the banner.
    notices: Vec<String>,
    /// The emulator's database is deleted or unlocked when this is dropped.
    _held: Option<EmulatorDatabase>,
}

pub async fn run(settings: &Settings, options: Options) -> Result<()> {
    telemetry::start_log(settings, options.is_emulated())?;
    let (metrics, stop) = (telemetry::start_metrics()?, CancellationToken::new());
    let proxies = TrustedProxies::new(settings.ranges(TRUSTED_PROXIES)?);
    let read_timeout = Duration::from_secs(settings.positive(READ_TIMEOUT)?.into());
    let wanted = settings.address()?;
    let listener = listen(wanted).with_context(|| format!("Paidup can't listen on {wanted}; see {ADDR}"))?;
    let address = listener.local_addr()?;
    // A file that may grow no more is then an error that a write reports, not the end of the process.
    let _full_file = signal(SignalKind::from_raw(SIGXFSZ))?;
    let _ = rlimit::increase_nofile_limit(65_536);

    let config = settings.config(address)?;
    let Installation { engine, database, emulation, demo, notices, _held } = match options.is_emulated() {
        true => open_emulated(settings, &options, address, config).await?,
        false => open_real(settings, config).await?,
    };
    engine.maintenance.claim_parser().await?;
    engine.intake.start_serving().await?;
    // Before anything else takes memory, as a password's hash takes the most.
    let first_user = engine.auth.create_first_user().await?;
    let router = router(&engine, emulation.as_ref(), read_timeout, metrics, stop.clone());

    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    let mut tasks = JoinSet::new();
    tasks.spawn(engine::workers::run(engine.clone(), stop.clone()));
    engine.maintenance.wait_for_reparse().await?;
    print_banner(&engine, address, &database, first_user, notices);
    tasks.spawn(http::serve(listener, router, proxies, read_timeout, stop.clone()));
    if let Some((demo, emulation)) = demo.zip(emulation.as_ref()) {
        tasks.spawn(demo.play(engine.clone(), emulation.emulator.clone(), stop.clone()));
    }
    let emulating = async {
        match &emulation {
            Some(it) => tokio::select! { () = it.lease.keep() => {}, () = it.emulator.clone().keep_time() => {} },
            None => std::future::pending().await,
        }
    };
    let outcome = tokio::select! {
        _ = terminate.recv() => Ok(()),
        _ = interrupt.recv() => Ok(()),
        () = emulating => Err(anyhow!("Another emulator has taken over this database.")),
    };

    tracing::info!("stopping, once the accepted requests are answered");
    stop.cancel();
    let shutdown = async {
        while tasks.join_next().await.is_some() {}
        if let Some(emulation) = emulation {
            emulation.stop().await;
        }
        engine.close().await;
    };
    tokio::select! { _ = tokio::time::timeout(SHUTDOWN_TIMEOUT, shutdown) => {}, _ = interrupt.recv() => {} }
    outcome
}

async fn open_real(settings: &Settings, config: Config) -> Result<Installation> {
    let engine = settings.open_or_create(config).await?;
    engine.emulation.require_unmarked().await?;
    let mut notices = Vec::new();
    if !engine.config.providers.all().iter().any(|it| it.webhooks.is_configured()) {
        notices.push("PADDLE_WEBHOOK_SECRET is not set, so deliveries are refused, and held for rescue.".into());
    }
    Ok(Installation { engine, database: settings.database()?, emulation: None, demo: None, notices, _held: None })
}

async fn open_emulated(
    settings: &Settings,
    options: &Options,
    address: SocketAddr,
    mut config: Config,
) -> Result<Installation> {
    let catalog = options.emulation.catalog.as_deref().map(|file| anyhow::Ok((file, read_file(file)?))).transpose()?;
    config.demo = options.demo;
    let mut setup = Setup::new(settings, &options.emulation, address, &mut config)?;
    let held = match options.demo {
        true => Demo::empty_database(settings)?,
        false => EmulatorDatabase::choose(settings).await?,
    };
    let (database, is_temporary) = (held.database.clone(), held.directory.is_some());
    let engine = settings::open(&database, config).await?;
    let (lease, mut account) = setup.claim(&engine).await?;
    if let Some((file, bytes)) = catalog {
        apply_catalog(&engine, file, bytes).await?;
    }
    let mut notices = std::mem::take(&mut setup.notices);
    let demo = options.demo.then(|| Demo::prepare(&mut account, &database, settings.config(address)?)).transpose()?;
    if options.demo {
        notices.push("This is the demo: its data is made up, and is replaced at each start.".into());
    } else if is_temporary {
        notices.push("Its database is deleted when it stops. To keep one, set DATABASE_URL.".into());
    }
    if let (true, Database::Sqlite(file)) = (options.demo || is_temporary, &database) {
        let flag = settings::database_flag(file)?;
        notices.push(format!("To run a command on it, add its database:\n  paidup key create --name try {flag}"));
    }
    let emulation = Some(setup.start(&engine, lease, account)?);
    Ok(Installation { engine, database, emulation, demo, notices, _held: Some(held) })
}

/// Whoever loses by it, as no buyer here is real.
async fn apply_catalog(engine: &Engine, file: &Path, bytes: Vec<u8>) -> Result<()> {
    let applied = engine.catalog.apply(&Caller::operator(), bytes, ApplyMode::Always).await;
    applied.map(drop).with_context(|| format!("{} was not applied", file.display()))
}

fn listen(address: SocketAddr) -> std::io::Result<TcpListener> {
    let socket = if address.is_ipv4() { TcpSocket::new_v4()? } else { TcpSocket::new_v6()? };
    socket.set_reuseaddr(true)?;
    socket.bind(address)?;
    socket.listen(4096)
}

fn print_banner(
    engine: &Engine,
    address: SocketAddr,
    database: &Database,
    first_user: Option<(String, String)>,
    notices: Vec<String>,
) {
    let config = &engine.config;
    let mut lines = vec![
        format!("Paidup is listening on {}", settings::local_url(address)),
        format!("  Console:   {}{}", config.public_url, wire::paths::DELIVERIES),
        format!("  Webhooks:  {}{}", config.public_url, config.providers.primary().route()),
        format!("  Database:  {database}"),
    ];
    if let Some((email, password)) = first_user {
        lines.push(format!(
            "Sign in with this first login. It is shown once.\n  Email:     {email}\n  Password:  {password}"
        ));
    }
    lines.extend(notices);
    lines.extend(config.warnings());
    if !console::has_wasm() {
        lines.push(
            "This build has no WASM, so the console works as plain forms and links. For search as you type and the \
             live tail, run `make build` in a checkout and use dist/paidup."
                .into(),
        );
    }
    say!("{}", lines.join("\n"));
}
