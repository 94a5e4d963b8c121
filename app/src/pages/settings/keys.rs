use wire::{Key, Scope};

use super::SettingsTab;
use crate::prelude::*;

const SCOPES: &[(&str, &str)] = &[
    ("access", "Access: check access, check out"),
    ("read", "Read: every GET"),
    ("support", "Support: look up and repair"),
    ("admin", "Admin: everything"),
];

#[server(prefix = "/console", endpoint = "keys", input = GetUrl)]
async fn read_keys() -> Result<Vec<Key>, Problem> {
    let (engine, _) = authorize(Right::Admin).await?;
    Ok(engine.auth.keys().await?)
}

#[server(prefix = "/console", endpoint = "create_key")]
async fn create_key(name: String, scope: Scope) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let created = engine.auth.create_key(&by, wire::NewKey { name: typed::text(&name), scope }).await?;
    let usage = "Send it in the Authorization header, after the word Bearer.".to_owned();
    Ok(Outcome::Reveal(Secret { title: format!("The key for {}", created.name), usage, value: created.key }))
}

#[server(prefix = "/console", endpoint = "revoke_key")]
async fn revoke_key(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let id = typed::id(&id);
    let name = engine.auth.keys().await?.into_iter().find(|key| key.id == id).map_or(id.clone(), |key| key.name);
    if !confirmed {
        let effect = "Whatever uses it is refused from now on. This can't be undone.";
        return Question::new(format!("Revoke the key {name}?"), effect, "Revoke").destructive().ask();
    }
    engine.auth.revoke_key(&by, &id).await?;
    Ok(Outcome::done(format!("Revoked the key {name}.")))
}

#[component]
pub fn Keys() -> impl IntoView {
    let create = use_action::<CreateKey>();
    view! {
        <SettingsTab path=paths::KEYS lead="Keys for apps and scripts. Only a hash is stored, so each is shown once.">
            <Loaded read=read_keys let:keys>
                <div class="split">
                    <KeyList keys />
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
                <td data-label="Action">
                    <Form action=revoke id=key.id button="Revoke" destructive=true />
                </td>
            </tr>
        }
    };
    let headings = &["Name", "Key", "Scope", "Created", "Action"];
    view! {
        <Panel title="API keys">
            <Table headings>{keys.into_iter().map(row).collect_view()}</Table>
        </Panel>
    }
    .into_any()
}
