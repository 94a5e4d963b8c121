//! Signing in, which anyone may try.

use super::settings::second_factor::CodeField;
use crate::{
    browser::{self, Console},
    prelude::*,
};

/// The status of a refusal after which the form asks for a code.
const WITH_CODE: u16 = 428;

#[server(prefix = "/console", endpoint = "sign_in")]
async fn sign_in(email: String, password: String, secret_code: Option<String>) -> Result<Outcome, Problem> {
    use crate::auth::{context, set_session_cookie, viewer};

    let (engine, request) = (context::<std::sync::Arc<engine::Engine>>()?, context::<http::request::Parts>()?);
    let client = request.extensions.get::<engine::ClientAddress>();
    let client = client.map_or(std::net::Ipv4Addr::UNSPECIFIED.into(), |client| client.0);
    let (email, code) = (typed::text(&email), typed::optional(secret_code));
    let has_code = code.is_some();
    let token = match engine.auth.login(wire::Login { email, password, code }, client).await {
        Ok(session) => session.token,
        Err(engine::Error::CodeRequired) => {
            return Err(Problem::new(WITH_CODE, "This login has a second factor. Enter its code too."));
        }
        Err(error) if has_code => return Err(Problem::new(WITH_CODE, error.to_string())),
        // As an `Err`, its 401 would be taken for a session that has ended.
        Err(error) => return Ok(Outcome::Refused(error.into())),
    };
    set_session_cookie(&engine, Some(&token))?;
    let bearer = format!("Bearer {token}").parse().ok().map(|value| (http::header::AUTHORIZATION, value));
    Ok(Outcome::Session(viewer(&engine, &bearer.into_iter().collect()).await))
}

#[derive(Default, Params)]
struct LoginQuery {
    next: Option<String>,
    ended: Option<String>,
}

#[component]
pub fn Login() -> impl IntoView {
    let (viewer, query) = (Console::get().viewer, use_query::<LoginQuery>());
    // A member goes on too, to be told that the console is not for them.
    let signed_in = Memo::new(move |_| viewer.get().err().is_none_or(|problem| problem.status == 403));
    move || {
        if signed_in.get() {
            view! { <Redirect to=after_login(untrack(query).next) /> }.into_any()
        } else {
            view! { <SignInForm has_ended=untrack(query).ended.is_some() /> }.into_any()
        }
    }
}

fn after_login(next: Option<String>) -> String {
    let is_ours = |next: &String| next.starts_with(paths::ROOT) && paths::is_local(next);
    next.filter(is_ours).unwrap_or_else(|| paths::DELIVERIES.to_owned())
}

#[component]
fn SignInForm(has_ended: bool) -> impl IntoView {
    let (action, outcome) = (use_action::<SignIn>(), Console::get().outcome);
    let is_asked = move || matches!(&*outcome.read(), Some(Outcome::Refused(problem)) if problem.status == WITH_CODE);
    // It stays when the notice is dismissed.
    let takes_code =
        Memo::new(move |before: Option<&bool>| is_asked() || outcome.read().is_none() && before == Some(&true));
    Effect::new(move || {
        if takes_code.get() {
            request_animation_frame(|| browser::focus("sign_in--secret_code"));
        }
    });
    view! {
        <Title text="Sign in" />
        <div class="stack">
            <Brand />
            {has_ended.then(|| view! { <Banner tone=Tone::Warn title=Problem::session_ended().message /> })}
            <div class="panel">
                <h1>"Sign in"</h1>
                <Form action button="Sign in" primary=true>
                    <Field name="email" label="Email" autocomplete="username" />
                    <Field name="password" label="Password" kind="password" autocomplete="current-password" />
                    {move || takes_code.get().then(|| view! { <CodeField /> })}
                </Form>
            </div>
            <p class="muted">
                "The first start prints a login. To set a new password, run " <code>"paidup user passwd EMAIL"</code>
                " on the server."
            </p>
        </div>
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn login_leads_back_to_the_page_that_was_asked_for() {
        let wanted = "/superadmin/accounts?email=ada%40example.com&page=2";
        let address = paths::login_then(wanted);
        let query = crate::Fields::parse(paths::split(&address).1.as_bytes());
        assert_eq!(after_login(query.get("next").map(str::to_owned)), wanted);
    }

    #[test]
    fn login_never_leads_out_of_the_console() {
        let outside = [
            "",
            "/login",
            "https://example.com",
            "//example.com",
            "/\\example.com",
            "/superadmin/..//example.com",
            "/superadmin?\r\na",
        ];
        for next in outside {
            assert_eq!(after_login(Some(next.to_owned())), paths::DELIVERIES, "{next:?}");
        }
    }
}
