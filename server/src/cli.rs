//! The command line.

use std::{io::Write, path::PathBuf};

use anyhow::Result;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::{
    commands::{self, catalog, compare, keys, replay, serve, simulate, smoke, tables, users},
    settings::{self, Settings},
};

/// Receives Paddle's and Waffo's webhooks, and answers who has access, and why.
#[derive(Parser)]
#[command(name = "paidup", version, after_help = "Example:\n  paidup serve --demo")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Receive webhooks, and serve the API and the console
    #[command(after_help = "Example:\n  PADDLE_WEBHOOK_SECRET=pdl_ntfset_… paidup serve --addr 0.0.0.0:3000")]
    Serve(serve::Options),
    /// Manage who can sign in
    #[command(subcommand, after_help = "Example:\n  paidup user add ada@example.com --superadmin")]
    User(users::Command),
    /// Manage API keys
    #[command(subcommand, after_help = "Example:\n  paidup key create --name my-app --scope access")]
    Key(keys::Command),
    /// Repair an account
    #[command(subcommand, after_help = replay::EXAMPLE)]
    Support(Support),
    /// Check that a running installation's payment path works
    #[command(after_help = "Example:\n  paidup smoke --run --api-url https://billing.example.com/api")]
    Smoke,
    /// Send a signed, made-up scenario to any receiver
    #[command(after_help = "Example:\n  paidup simulate refund --shuffle --duplicate")]
    Simulate(simulate::Options),
    /// Fetch from each provider the events that never arrived
    #[command(after_help = "Example:\n  paidup sync --full --dry-run")]
    Sync {
        /// Also compare all of Paddle's subscriptions, customers, sales and adjustments, and reread Waffo's deliveries
        #[arg(long)]
        full: bool,
        /// Only list what differs
        #[arg(long)]
        dry_run: bool,
    },
    /// Load saved events: one, an array, JSON Lines, or a page of Paddle's /events or /notifications
    #[command(after_help = "Example:\n  paidup import events.jsonl page-2.json")]
    Import {
        /// The files, or - for standard input
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Keep the apps and their plans in a file
    #[command(
        subcommand,
        after_help = "Example:\n  paidup catalog export > catalog.toml\n  paidup catalog apply catalog.toml --dry-run"
    )]
    Catalog(catalog::Command),
    /// Give access by hand, from a table with org_id or email, app_key, plan, quantity, ends_at and reason
    #[command(subcommand, after_help = "Example:\n  paidup grants import customers.xlsx --dry-run")]
    Grants(tables::Grants),
    /// Name the owners of subscriptions and purchases, from a table with id, org_id and app_key
    #[command(subcommand, after_help = "Example:\n  paidup links import owners.csv --dry-run")]
    Links(tables::Links),
    /// Hold your app's list of who has access against Paidup's. Exits with 1 if they differ, and 2 on an error
    #[command(after_help = "Example:\n  paidup compare users.csv --app teams")]
    Compare(compare::Options),
    /// Copy the SQLite database to a new file, even while it serves
    #[command(after_help = "Example:\n  paidup backup /backups/paidup-monday.db")]
    Backup { file: PathBuf },
    /// Copy the SQLite database into an empty PostgreSQL database
    #[command(after_help = "Example:\n  paidup copy --to postgres://paidup@db.internal/paidup")]
    Copy {
        #[arg(long, value_name = "URL")]
        to: String,
    },
    /// Derive facts, totals and indexes again from the ledger
    #[command(after_help = "Example:\n  paidup rebuild")]
    Rebuild,
    /// Exit with 0 if the server at PAIDUP_ADDR is ready
    #[command(after_help = "Example:\n  paidup health")]
    Health,
    /// Print a shell's completions
    #[command(after_help = "Example:\n  paidup completions bash > ~/.local/share/bash-completion/completions/paidup")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Subcommand)]
enum Support {
    /// Switch an app on for a subscription that exists in Paddle but never did so
    #[command(after_help = replay::EXAMPLE)]
    ReplayAppEntitlement,
}

/// Adds a flag for each variable.
fn definition() -> clap::Command {
    let shared = settings::ALL.iter().map(|it| it.flag().global(true).hide_short_help(true).help_heading("Settings"));
    Cli::command()
        .args(shared)
        .mut_subcommand("smoke", |command| command.args(smoke::ALL.iter().map(|it| it.flag())))
        .mut_subcommand("support", |support| {
            support.mut_subcommand("replay-app-entitlement", |command| {
                command.args(replay::ALL.iter().map(|it| it.flag()))
            })
        })
}

pub async fn run() -> Result<()> {
    let matches = definition().get_matches();
    let variables = [settings::ALL, smoke::ALL, replay::ALL].concat();
    let cli = Cli::from_arg_matches(&matches)?;
    let ignores_providers = matches!(&cli.command, Command::Serve(options) if options.is_emulated());
    let settings = &Settings::load(&matches, variables, ignores_providers)?;
    match cli.command {
        Command::Serve(options) => serve::run(settings, options).await,
        Command::User(command) => users::run(settings, command).await,
        Command::Key(command) => keys::run(settings, command).await,
        Command::Support(Support::ReplayAppEntitlement) => replay::run(settings).await,
        Command::Smoke => smoke::run(settings).await,
        Command::Simulate(options) => simulate::run(settings, options).await,
        Command::Sync { full, dry_run } => commands::recover::sync(settings, full, dry_run).await,
        Command::Import { files } => commands::recover::import(settings, files).await,
        Command::Catalog(command) => catalog::run(settings, command).await,
        Command::Grants(command) => tables::grants(settings, command).await,
        Command::Links(command) => tables::links(settings, command).await,
        Command::Compare(options) => compare::run(settings, options).await,
        Command::Backup { file } => commands::operate::backup(settings, &file).await,
        Command::Copy { to } => commands::operate::copy(settings, &to).await,
        Command::Rebuild => commands::operate::rebuild(settings).await,
        Command::Health => commands::operate::health(settings).await,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut definition(), "paidup", &mut script);
            Ok(std::io::stdout().write_all(&script)?)
        }
    }
}

#[test]
fn no_two_flags_collide() {
    definition().debug_assert();
}
