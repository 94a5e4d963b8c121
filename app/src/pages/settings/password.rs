use super::SettingsTab;
use crate::prelude::*;

pub const RULE: &str = "At least 8 characters.";
const _: () = assert!(wire::MIN_PASSWORD_CHARS == 8, "RULE must state the minimum");

#[server(prefix = "/console", endpoint = "change_password")]
async fn change_password(
    current_password: String,
    new_password: String,
    repeated_password: String,
) -> Result<Outcome, Problem> {
    let (engine, by) = authorize(Right::Console).await?;
    if new_password != repeated_password {
        return Err(Problem::new(400, "The two new passwords differ."));
    }
    engine.auth.change_password(&by, wire::PasswordChange { current_password, new_password }).await?;
    Ok(Outcome::done("Your password has been changed."))
}

#[component]
pub fn Password() -> impl IntoView {
    let action = use_action::<ChangePassword>();
    view! {
        <SettingsTab path=paths::PASSWORD lead="The password you sign in with.">
            <Panel title="Change your password">
                <Form action button="Change password" primary=true>
                    <Field
                        name="current_password"
                        label="Current password"
                        kind="password"
                        autocomplete="current-password"
                    />
                    <Field
                        name="new_password"
                        label="New password"
                        kind="password"
                        autocomplete="new-password"
                        hint=RULE
                    />
                    <Field
                        name="repeated_password"
                        label="Repeat the new one"
                        kind="password"
                        autocomplete="new-password"
                    />
                </Form>
            </Panel>
        </SettingsTab>
    }
}
