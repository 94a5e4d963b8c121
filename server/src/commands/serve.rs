//! `paidup serve`.

use std::{net::SocketAddr, time::Duration};

use anyhow::{Context, Result};
use engine::Engine;
use tokio::{
    net::{TcpListener, TcpSocket},
    signal::unix::{SignalKind, signal},
};
use tokio_util::sync::CancellationToken;

use super::{demo::Demo, telemetry, terminal::say};
use crate::{
    console,
    http::{self, TrustedProxies},
    router::router,
    settings::{self, ADDR, READ_TIMEOUT, Settings, TRUSTED_PROXIES},
};

/// Longer than any request that is making progress.
const SHUTDOWN_TIMEOUT: Duration = Duration::from_secs(25);
/// The same on Linux and macOS.
const SIGXFSZ: i32 = 25;

pub async fn run(settings: &Settings, demo: bool) -> Result<()> {
    telemetry::start_log(settings, demo)?;
    let (metrics, stop) = (telemetry::start_metrics()?, CancellationToken::new());
    let proxies = TrustedProxies::new(settings.ranges(TRUSTED_PROXIES)?);
    let read_timeout = Duration::from_secs(settings.positive(READ_TIMEOUT)?.into());
    let wanted = settings.address()?;
    let listener = listen(wanted).with_context(|| format!("Paidup can't listen on {wanted}; see {ADDR}"))?;
    let address = listener.local_addr()?;
    // A file that may grow no more is then an error that a write reports, not the end of the process.
    let _full_file = signal(SignalKind::from_raw(SIGXFSZ))?;
    let _ = rlimit::increase_nofile_limit(65_536);

    let mut config = settings.config(address)?;
    let demo = demo.then(|| Demo::prepare(settings, &mut config)).transpose()?;
    let database = demo.as_ref().map_or_else(|| settings.database(), |demo| Ok(demo.database()))?;
    let engine = match demo {
        Some(_) => settings::open(&database, config).await?,
        None => settings.open_or_create(config).await?,
    };
    engine.maintenance.keep_demo_apart().await?;
    engine.maintenance.claim_parser().await?;
    engine.intake.start_serving().await?;
    // Before anything else takes memory, as a password's hash takes the most.
    let first_user = engine.auth.create_first_user().await?;
    let router = router(&engine, read_timeout, metrics, stop.clone());

    let (mut terminate, mut interrupt) = (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?);
    let working = tokio::spawn(engine::workers::run(engine.clone(), stop.clone()));
    engine.maintenance.wait_for_reparse().await?;
    print_banner(
        &engine,
        address,
        &database.to_string(),
        first_user,
        demo.is_some().then(|| settings.demo_flag()).transpose()?,
    );
    let serving = tokio::spawn(http::serve(listener, router, proxies, read_timeout, stop.clone()));
    let playing = match demo {
        Some(demo) => {
            let (spare, url) = (settings.config(address)?, settings::local_url(address));
            tokio::spawn(demo.play(engine.clone(), spare, url, stop.clone()))
        }
        None => tokio::spawn(async {}),
    };
    tokio::select! { _ = terminate.recv() => {}, _ = interrupt.recv() => {} }

    tracing::info!("stopping, once the accepted requests are answered");
    stop.cancel();
    let shutdown = async {
        let _ = tokio::join!(serving, working, playing);
        engine.close().await;
    };
    tokio::select! { _ = tokio::time::timeout(SHUTDOWN_TIMEOUT, shutdown) => {}, _ = interrupt.recv() => {} }
    Ok(())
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
    database: &str,
    first_user: Option<(String, String)>,
    demo_flag: Option<String>,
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
    if let Some(flag) = demo_flag {
        lines.push("This is the demo: its data is made up, and is replaced at each start.".into());
        lines.push(format!("To run a command on it, add its database:\n  paidup key create --name try {flag}"));
    } else if !config.providers.all().iter().any(|it| it.webhooks.is_configured()) {
        lines.push("PADDLE_WEBHOOK_SECRET is not set, so deliveries are refused, and held for rescue.".into());
    }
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
