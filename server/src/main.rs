//! The `paidup` binary: its commands, settings and routes.

mod api;
mod cli;
mod commands;
mod console;
mod emulation;
mod http;
mod router;
mod settings;
mod webhooks;

use std::process::ExitCode;

/// glibc's and mimalloc keep whatever each thread has ever needed. `build.rs` tells this one not to.
#[global_allocator]
static ALLOCATOR: tikv_jemallocator::Jemalloc = tikv_jemallocator::Jemalloc;

#[tokio::main]
async fn main() -> ExitCode {
    cli::run().await.map_or_else(report, |()| ExitCode::SUCCESS)
}

fn report(error: anyhow::Error) -> ExitCode {
    // The operator is the one who reads the process log, so they get the hidden cause instead of being sent there.
    let is_cover = |cause: &(dyn std::error::Error + 'static)| {
        matches!(cause.downcast_ref(), Some(engine::Error::Internal(_) | engine::Error::Unavailable(_)))
    };
    let causes: Vec<_> = error.chain().filter(|cause| !is_cover(*cause)).map(ToString::to_string).collect();
    eprintln!("error: {}", causes.join(": "));
    if error.is::<commands::compare::NotCompared>() { ExitCode::from(2) } else { ExitCode::FAILURE }
}
