use wire::{Role, User};

use super::{SettingsTab, password::RULE};
use crate::prelude::*;

const ROLES: &[(&str, &str)] = &[("member", "Member"), ("support", "Support"), ("superadmin", "Superadmin")];

#[server(prefix = "/console", endpoint = "users", input = GetUrl)]
async fn read_users() -> Result<Vec<User>, Problem> {
    let (engine, _) = authorize(Right::Admin).await?;
    Ok(engine.auth.users().await?)
}

#[server(prefix = "/console", endpoint = "add_user")]
async fn add_user(email: String, password: String, role: Role) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let added = engine.auth.add_user(&by, wire::NewUser { email: typed::email(&email), password, role }).await?;
    Ok(Outcome::done(format!("Added {}.", added.email)))
}

#[server(prefix = "/console", endpoint = "remove_user")]
async fn remove_user(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let id = typed::id(&id);
    let email = engine.auth.users().await?.into_iter().find(|user| user.id == id).map_or(id.clone(), |user| user.email);
    if !confirmed {
        let effect = "They are signed out everywhere at once.";
        return Question::new(format!("Remove {email}?"), effect, "Remove").destructive().ask();
    }
    engine.auth.remove_user(&by, &id).await?;
    Ok(Outcome::done(format!("Removed {email}.")))
}

#[component]
pub fn Users() -> impl IntoView {
    let add = use_action::<AddUser>();
    let lead = "Support can look up and repair, but not change settings or erase. Members only reach their own orgs, through the API.";
    view! {
        <SettingsTab path=paths::USERS lead>
            <Loaded read=read_users let:users>
                <div class="split">
                    <UserList users />
                    <Panel title="Add a user">
                        <Form action=add button="Add user" primary=true>
                            <Field name="email" label="Email" />
                            <Field
                                name="password"
                                label="Password"
                                kind="password"
                                autocomplete="new-password"
                                hint=RULE
                            />
                            <Select name="role" label="Role" choices=ROLES />
                        </Form>
                    </Panel>
                </div>
            </Loaded>
        </SettingsTab>
    }
}

#[component]
fn UserList(users: Vec<User>) -> impl IntoView {
    let remove = use_action::<RemoveUser>();
    let superadmins = users.iter().filter(|user| user.role == Role::Superadmin).count();
    let row = move |user: User| {
        let action = if user.role == Role::Superadmin && superadmins == 1 {
            view! { <span class="muted">"The last superadmin stays"</span> }.into_any()
        } else {
            view! { <Form action=remove id=user.id button="Remove" destructive=true /> }.into_any()
        };
        view! {
            <tr>
                <td data-label="Email">{user.email}</td>
                <td data-label="Role">
                    <div class="cluster">
                        <Badge text=words::label(user.role.as_str()) />
                        {user.totp.then(|| view! { <Badge tone=Tone::Good text="Second factor" /> })}
                    </div>
                </td>
                <td data-label="Added">
                    <Day at=user.created_at />
                </td>
                <td data-label="Action">{action}</td>
            </tr>
        }
    };
    let headings = &["Email", "Role", "Added", "Action"];
    view! {
        <Panel title="Users">
            <Table headings>{users.into_iter().map(row).collect_view()}</Table>
        </Panel>
    }
}
