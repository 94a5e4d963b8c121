use billing::Time;
use serde::{Deserialize, Serialize};
use wire::{Key, Scope};

use super::SettingsTab;
use crate::prelude::*;

const SCOPES: &[(&str, &str)] = &[
    ("access", "Access: check access, check out"),
    ("billing", "Billing: access, and change plans"),
    ("read", "Read: every GET"),
    ("support", "Support: look up and repair"),
    ("admin", "Admin: everything"),
];

#[derive(Clone, Serialize, Deserialize)]
pub struct SecretUse {
    setting: String,
    hint: Option<String>,
    last_used_at: Option<Time>,
}

#[server(prefix = "/console", endpoint = "keys", input = GetUrl)]
async fn read_keys() -> Result<(Vec<Key>, Vec<SecretUse>), Problem> {
    let (engine, _) = authorize(Right::Admin).await?;
    let secrets = engine.credential_uses.of_settings().await?.into_iter();
    let secrets =
        secrets.map(|it| SecretUse { setting: it.setting.into(), hint: it.hint, last_used_at: it.last_used_at });
    Ok((engine.auth.keys().await?, secrets.collect()))
}

#[server(prefix = "/console", endpoint = "create_key")]
async fn create_key(name: String, scope: Scope) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let created = engine.auth.create_key(&by, wire::NewKey { name: typed::text(&name), scope }).await?;
    let usage = "Send it in the Authorization header, after the word Bearer.".to_owned();
    Ok(Outcome::Reveal(Secret {
        title: format!("The key for {}", created.name),
        usage,
        warning: None,
        value: created.key,
    }))
}

#[server(prefix = "/console", endpoint = "revoke_key")]
async fn revoke_key(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let id = typed::id(&id);
    let key = engine.auth.keys().await?.into_iter().find(|key| key.id == id);
    let (name, last_used_at) = key.map_or((id.clone(), None), |key| (key.name, key.last_used_at));
    if !confirmed {
        let effect = "Whatever uses it is refused from now on. This can't be undone.";
        let last_use = last_used_at.map(|at| format!("It was last used on {}.", words::instant(at)));
        return Question::new(format!("Revoke the key {name}?"), effect, "Revoke").saying(last_use).destructive().ask();
    }
    engine.auth.revoke_key(&by, &id).await?;
    Ok(Outcome::done(format!("Revoked the key {name}.")))
}

#[component]
pub fn Keys() -> impl IntoView {
    let create = use_action::<CreateKey>();
    view! {
        <SettingsTab path=paths::KEYS lead="Keys for apps and scripts. Only a hash is stored, so each is shown once.">
            <Loaded read=read_keys let((keys, secrets))>
                <div class="split">
                    <div class="stack">
                        <KeyList keys />
                        <SecretList secrets />
                    </div>
                    <Panel title="Create a key">
                        <Form action=create button="Create key" primary=true>
                            <Field name="name" label="Name" hint="Who or what will use it." />
                            <Select name="scope" label="Scope" choices=SCOPES />
                        </Form>
                    </Panel>
                </div>
            </Loaded>
        </SettingsTab>
    }
}

#[component]
fn KeyList(keys: Vec<Key>) -> impl IntoView {
    if keys.is_empty() {
        let advice = "Your app needs one with the access scope to ask who has paid.";
        return view! { <Empty title="No keys yet" advice /> }.into_any();
    }
    let revoke = use_action::<RevokeKey>();
    let row = move |key: Key| {
        view! {
            <tr>
                <td data-label="Name">{key.name}</td>
                <td data-label="Key">
                    <code>{format!("…{}", key.hint.trim_start_matches('…'))}</code>
                </td>
                <td data-label="Scope">
                    <Badge text=key.scope.as_str() />
                </td>
                <td data-label="Created">
                    <Day at=key.created_at />
                </td>
                <LastUse at=key.last_used_at />
                <td data-label="Action">
                    <Form action=revoke id=key.id button="Revoke" destructive=true />
                </td>
            </tr>
        }
    };
    let headings = &["Name", "Key", "Scope", "Created", "Last used", "Action"];
    view! {
        <Panel title="API keys">
            <Table headings>{keys.into_iter().map(row).collect_view()}</Table>
        </Panel>
    }
    .into_any()
}

#[component]
fn SecretList(secrets: Vec<SecretUse>) -> impl IntoView {
    let row = |SecretUse { setting, hint, last_used_at }| {
        view! {
            <tr>
                <td data-label="Setting">
                    <code>{format!("{setting} {}", hint.unwrap_or_default())}</code>
                </td>
                <LastUse at=last_used_at />
            </tr>
        }
    };
    (!secrets.is_empty()).then(|| {
        view! {
            <Panel title="Secrets in the settings">
                <p class="muted">
                    "PADDLE_WEBHOOK_SECRET takes several, so an old one can stay until it is no longer used."
                </p>
                <Table headings=&["Setting", "Last used"]>{secrets.into_iter().map(row).collect_view()}</Table>
            </Panel>
        }
    })
}

#[component]
fn LastUse(at: Option<Time>) -> impl IntoView {
    let when = match at {
        Some(at) => view! { <Timestamp at /> }.into_any(),
        None => view! { <span class="muted">"No use recorded"</span> }.into_any(),
    };
    view! { <td data-label="Last used">{when}</td> }
}
