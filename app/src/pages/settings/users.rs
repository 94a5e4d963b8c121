use wire::{Role, User};

use super::{SettingsTab, password::RULE};
use crate::{browser::Console, prelude::*};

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

#[cfg(feature = "ssr")]
async fn find(engine: &engine::Engine, id: &str) -> Result<User, Problem> {
    let user = engine.auth.users().await?.into_iter().find(|user| user.id == id);
    user.ok_or_else(|| Problem::new(404, "That user has been removed."))
}

#[server(prefix = "/console", endpoint = "change_role")]
async fn change_role(id: String, role: Role, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let user = find(&engine, &id).await?;
    if user.email == by.name() {
        return Err(Problem::new(409, "Only another superadmin can change your role."));
    }
    let (called, effect) = match role {
        Role::Member => ("a member", "They can't use the console, and reach only their own orgs through the API."),
        Role::Support => ("support", "They can look up and repair accounts, but not change settings or erase."),
        Role::Superadmin => ("a superadmin", "They can change everything, and remove any other user."),
    };
    if user.role == role {
        return Ok(Outcome::done(format!("{} is {called} already.", user.email)));
    }
    if !confirmed {
        return Question::new(format!("Make {} {called}?", user.email), effect, "Change role").ask();
    }
    engine.auth.change_role(&by, &user.id, role).await?;
    Ok(Outcome::done(format!("{} is now {called}.", user.email)))
}

#[server(prefix = "/console", endpoint = "reset_password")]
async fn reset_password(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let User { email, totp, .. } = find(&engine, &id).await?;
    // Your own takes the present one, so that a stolen session is not enough.
    if email == by.name() {
        return Err(Problem::new(409, "Change your own password on the Password tab."));
    }
    if !confirmed {
        let effect = "They are signed out everywhere, and you are shown a new password to pass on.";
        let question = Question::new(format!("Reset the password of {email}?"), effect, "Reset");
        return question.saying(totp.then_some("Their second factor stays.")).destructive().ask();
    }
    let value = engine::random_token(20);
    engine.auth.reset_password(&by, &email, value.clone()).await?;
    let usage = "They can choose their own once they have signed in.".to_owned();
    Ok(Outcome::Reveal(Secret { title: format!("The new password of {email}"), usage, warning: None, value }))
}

#[server(prefix = "/console", endpoint = "remove_user")]
async fn remove_user(id: String, #[server(default)] confirmed: bool) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Admin).await?;
    let User { id, email, .. } = find(&engine, &id).await?;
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
    let (remove, viewer) = (use_action::<RemoveUser>(), Console::get().viewer.get_untracked());
    let superadmins = users.iter().filter(|user| user.role == Role::Superadmin).count();
    let row = move |user: User| {
        let action = if user.role == Role::Superadmin && superadmins == 1 {
            view! { <span class="muted">"The last superadmin stays"</span> }.into_any()
        } else {
            view! { <Form action=remove id=user.id.clone() button="Remove" destructive=true /> }.into_any()
        };
        let is_a_colleague = viewer.as_ref().is_ok_and(|viewer| viewer.name != user.email);
        let manage = is_a_colleague.then(|| view! { <Manage id=user.id role=user.role /> });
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
                <td data-label="Action">
                    <div class="cluster">{manage} {action}</div>
                </td>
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

#[component]
fn Manage(id: String, role: Role) -> impl IntoView {
    let (change, reset) = (use_action::<ChangeRole>(), use_action::<ResetPassword>());
    view! {
        <Form action=change id=id.clone() button="Change role" folded="Role">
            <Select name="role" label="New role" choices=ROLES value=role.as_str() />
        </Form>
        <Form action=reset id button="Reset password" />
    }
}
