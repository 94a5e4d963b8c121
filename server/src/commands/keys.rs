//! `paidup key`.

use anyhow::{Result, bail};
use engine::Caller;
use wire::{NewKey, Scope};

use super::terminal::{one_of, say, secret_from_stdin};
use crate::settings::{Settings, unpasted};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Create a key, and print it alone on standard output
    #[command(after_help = "Example:\n  paidup key create --name my-app --scope access")]
    Create {
        #[arg(long)]
        name: String,
        /// admin may do everything, support read and repair accounts, read every GET, access only ask about access and start checkouts, and billing also change subscriptions
        #[arg(long, default_value = "admin", value_parser = one_of!(Scope))]
        scope: Scope,
        /// Adopt an existing key, read from standard input
        #[arg(long)]
        from_stdin: bool,
    },
    /// List the keys
    #[command(after_help = "Example:\n  paidup key list")]
    List,
    /// Revoke a key, by its id or its name
    #[command(after_help = "Example:\n  paidup key revoke my-app")]
    Revoke { key: String },
}

pub async fn run(settings: &Settings, command: Command) -> Result<()> {
    let (engine, by) = (settings.existing_engine().await?, Caller::operator());
    match command {
        Command::Create { name, scope, from_stdin: false } => {
            say!("{}", engine.auth.create_key(&by, NewKey { name, scope }).await?.key)
        }
        Command::Create { name, scope, from_stdin: true } => {
            let key = unpasted(&secret_from_stdin("Key: ")?).to_owned();
            let adopted = engine.auth.adopt_key(&by, NewKey { name, scope }, key).await?;
            eprintln!("Adopted the key as {}, with the scope {scope}.", adopted.name);
        }
        Command::List => {
            for key in engine.auth.keys().await? {
                say!("{}  {:<8}…{}  {}", key.id, key.scope, key.hint, key.name);
            }
        }
        Command::Revoke { key: wanted } => {
            let named: Vec<_> =
                engine.auth.keys().await?.into_iter().filter(|key| key.id == wanted || key.name == wanted).collect();
            let [key] = &named[..] else {
                bail!("{} keys have that id or name. `paidup key list` shows each key's id.", named.len());
            };
            engine.auth.revoke_key(&by, &key.id).await?;
            say!("Revoked {}.", key.name);
        }
    }
    engine.close().await;
    Ok(())
}
