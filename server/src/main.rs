//! The `paidup` binary: its commands, settings and routes.

mod api;
mod cli;
mod commands;
mod console;
mod http;
mod settings;

use std::{process::ExitCode, thread::available_parallelism};

use tokio::runtime::{Builder, Runtime};

/// glibc's and mimalloc keep whatever each thread has ever needed. `build.rs` tells this one not to.
#[global_allocator]
static ALLOCATOR: tikv_jemallocator::Jemalloc = tikv_jemallocator::Jemalloc;

fn main() -> ExitCode {
    match runtime() {
        Ok(runtime) => runtime.block_on(cli::run()).map_or_else(report, |()| ExitCode::SUCCESS),
        Err(error) => report(error.into()),
    }
}

fn runtime() -> std::io::Result<Runtime> {
    // The writer and all background work have threads of their own. With no core left for them, requests wait on a
    // thread that has lost its core.
    let request_threads = available_parallelism().map_or(1, |cores| (cores.get() - 1).max(1));
    Builder::new_multi_thread().worker_threads(request_threads).enable_all().build()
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
