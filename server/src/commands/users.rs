//! `paidup user`.

use std::io::{IsTerminal, stdin};

use anyhow::{Result, bail};
use engine::Caller;
use wire::{NewUser, Role};

use super::terminal::{say, secret_from_stdin};
use crate::settings::Settings;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Add a user: a member, unless a flag gives another role
    #[command(after_help = "Example:\n  paidup user add ada@example.com --superadmin")]
    Add {
        email: String,
        /// May do everything
        #[arg(long)]
        superadmin: bool,
        /// May read and repair accounts, but not touch users, keys, channels or the catalog
        #[arg(long, conflicts_with = "superadmin")]
        support: bool,
        /// Read the password from standard input
        #[arg(long)]
        password_stdin: bool,
    },
    /// List the users
    #[command(after_help = "Example:\n  paidup user list")]
    List,
    /// Set a user's password, and end their sessions
    #[command(after_help = "Example:\n  paidup user passwd ada@example.com")]
    Passwd {
        email: String,
        /// Read the password from standard input
        #[arg(long)]
        password_stdin: bool,
    },
    /// Remove a user's second factor and recovery codes
    #[command(after_help = "Example:\n  paidup user reset-totp ada@example.com")]
    ResetTotp { email: String },
    /// Remove a user
    #[command(after_help = "Example:\n  paidup user remove ada@example.com")]
    Remove { email: String },
}

pub async fn run(settings: &Settings, command: Command) -> Result<()> {
    let (engine, by) = (settings.existing_engine().await?, Caller::operator());
    match command {
        Command::Add { email, superadmin, support, password_stdin } => {
            let (password, note) = password(password_stdin)?;
            let (role, title) = match (superadmin, support) {
                (true, _) => (Role::Superadmin, "a superadmin"),
                (_, true) => (Role::Support, "a support user"),
                _ => (Role::Member, "a member"),
            };
            say!(
                "Added {} as {title}.{note}",
                engine.auth.add_user(&by, NewUser { email, password, role }).await?.email
            );
        }
        Command::List => {
            for user in engine.auth.users().await? {
                say!("{:<12}{}{}", user.role, user.email, if user.totp { "  (second factor)" } else { "" });
            }
        }
        Command::Passwd { email, password_stdin } => {
            let (password, note) = password(password_stdin)?;
            engine.auth.reset_password(&by, &email, password).await?;
            say!("Changed the password of {email}.{note}");
        }
        Command::ResetTotp { email } => {
            engine.auth.reset_totp(&by, &email).await?;
            say!("{email} has no second factor now, and signs in with the password alone.");
        }
        Command::Remove { email } => {
            engine.auth.remove_user(&by, &email).await?;
            say!("Removed {email}.");
        }
    }
    engine.close().await;
    Ok(())
}

/// With nobody to ask, it is made up, and comes with the words that show it.
fn password(from_stdin: bool) -> Result<(String, String)> {
    if !from_stdin && !stdin().is_terminal() {
        let password = engine::random_token(20);
        return Ok((password.clone(), format!(" The password, shown once: {password}")));
    }
    let password = secret_from_stdin("Password: ")?;
    if !from_stdin && secret_from_stdin("Again: ")? != password {
        bail!("The two passwords differ.");
    }
    Ok((password, String::new()))
}
