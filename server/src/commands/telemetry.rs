//! The process log and the metrics.

use std::{
    io::{IsTerminal, stderr},
    time::Duration,
};

use anyhow::Result;
use metrics_exporter_prometheus::{PrometheusBuilder, PrometheusHandle};
use tracing_subscriber::{
    filter::{LevelFilter, Targets},
    fmt,
    prelude::*,
};

use crate::settings::{LOG, LOG_FORMAT, Settings};

pub fn start_log(settings: &Settings, is_emulated: bool) -> Result<()> {
    // A line for each of the emulator's deliveries would scroll the login off the screen.
    let usual = if is_emulated { LevelFilter::WARN } else { LevelFilter::INFO };
    let levels = "off, error, warn, info, debug or trace";
    let level = settings.read(LOG, levels, |text| text.parse().ok())?.unwrap_or(usual);
    let format =
        settings.read(LOG_FORMAT, "text or json", |text| ["text", "json"].into_iter().find(|it| *it == text))?;
    // Below a warning, libraries write URLs and statements, which may hold secrets.
    let filter = Targets::new().with_target("paidup", level).with_default(level.min(LevelFilter::WARN));
    // sqlx warns of a bad line in `.pgpass` by quoting it.
    let filter = filter.with_target("sqlx_postgres::options", LevelFilter::OFF);
    let (log, lines) = (
        tracing_subscriber::registry().with(filter),
        fmt::layer().with_writer(stderr).with_target(false).log_internal_errors(false),
    );
    match format.map_or(stderr().is_terminal(), |format| format == "text") {
        true => log.with(lines.with_ansi(stderr().is_terminal())).try_init()?,
        false => log.with(lines.json().flatten_event(true).with_span_list(false)).try_init()?,
    }
    Ok(())
}

pub fn start_metrics() -> Result<PrometheusHandle> {
    let buckets = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1.0, 5.0];
    let recorder = PrometheusBuilder::new().set_buckets(&buckets)?.install_recorder()?;
    let kept = recorder.clone();
    // Samples pile up in memory until they are sorted into buckets.
    tokio::spawn(async move {
        loop {
            tokio::time::sleep(Duration::from_secs(5)).await;
            kept.run_upkeep();
        }
    });
    Ok(recorder)
}
