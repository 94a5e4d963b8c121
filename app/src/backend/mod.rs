//! The console's side on the server. Page requests and server functions both come through [`Visit`], which checks the
//! caller before anything is read or done.

mod commands;
mod load;

use std::net::{IpAddr, Ipv4Addr};

use engine::{Caller, ClientAddress, Engine, Right};
use http::{HeaderMap, HeaderValue, request::Parts};

use crate::{
    Problem, Reply, Screen,
    command::{COMMAND, Command},
    fields::Fields,
    pages::Page,
    routes::{self, DELIVERIES, LOGIN},
    screen::Outcome,
};

const ROOT: &str = "/superadmin";

/// One request to the console.
pub struct Visit {
    engine: Engine,
    headers: HeaderMap,
    client: IpAddr,
}

impl Visit {
    pub fn new(engine: Engine, request: &Parts) -> Self {
        let client = request.extensions.get::<ClientAddress>().map_or(Ipv4Addr::UNSPECIFIED.into(), |client| client.0);
        Self { engine, headers: request.headers.clone(), client }
    }

    /// An `Err` means that the caller may see nothing.
    pub async fn load(&self, address: &str) -> Result<Reply, Problem> {
        match routes::split(address).0 {
            "/" => Ok(Reply::Go(DELIVERIES.to_owned())),
            LOGIN if self.superadmin().await.is_ok() => Ok(Reply::Go(after_login(address))),
            LOGIN => Ok(Reply::Show(Box::new(Screen::new(None, Page::Login)))),
            path if path.starts_with(ROOT) => Ok(load::screen(&self.engine, &self.superadmin().await?, address).await),
            _ => Err(load::no_such_page()),
        }
    }

    /// Does what a posted form asks, and gives the page after it with any `Set-Cookie`.
    pub async fn submit(&self, address: &str, form: &[u8]) -> Result<(Reply, Option<HeaderValue>), Problem> {
        let form = Fields::parse(form);
        // Also the answer to a webhook that was sent to the wrong path, which must not look like a success.
        let command = Command::parse(&form.text(COMMAND)).ok_or_else(load::no_such_page)?;
        let (reply, outcome) = match command {
            Command::SignIn => match self.sign_in(&form).await {
                Ok(token) => return Ok((Reply::Go(after_login(address)), self.cookie(Some(&token)))),
                Err(problem) => (Reply::Show(Box::new(Screen::new(None, Page::Login))), Outcome::Refused(problem)),
            },
            Command::SignOut => {
                if let Ok(caller) = self.engine.identify(&self.headers).await {
                    self.engine.logout(&caller).await?;
                }
                return Ok((Reply::Go(LOGIN.to_owned()), self.cookie(None)));
            }
            _ => {
                let by = self.superadmin().await?;
                let order = commands::Order { engine: &self.engine, by: &by, address, form: &form };
                let outcome = order.run(command).await.unwrap_or_else(Outcome::Refused);
                if command == Command::DeleteChannel && !outcome.keeps_form() {
                    return Ok((Reply::Go(routes::CHANNELS.to_owned()), None));
                }
                (load::screen(&self.engine, &by, address).await, outcome)
            }
        };
        let Reply::Show(mut screen) = reply else { return Ok((reply, None)) };
        if outcome.keeps_form() {
            screen.draft = form.without_secrets();
        }
        screen.outcome = Some(outcome);
        Ok((Reply::Show(screen), None))
    }

    async fn superadmin(&self) -> Result<Caller, Problem> {
        let caller = self.engine.identify(&self.headers).await?;
        caller.require(Right::Console)?;
        Ok(caller)
    }

    async fn sign_in(&self, form: &Fields) -> Result<String, Problem> {
        let password = form.get("password").unwrap_or_default().to_owned();
        Ok(self.engine.login(wire::Login { email: form.text("email"), password }, self.client).await?.token)
    }

    fn cookie(&self, token: Option<&str>) -> Option<HeaderValue> {
        self.engine.session_cookie(token).try_into().ok()
    }
}

/// The login address's `next`, if that is a page of the console. Anyone can write such a link.
fn after_login(address: &str) -> String {
    let next = Fields::parse(routes::split(address).1.as_bytes()).text("next");
    let (path, query) = routes::split(&next);
    let plain_path = path.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"/-_".contains(&byte));
    let is_ours = path.starts_with(ROOT) && plain_path && query.bytes().all(|byte| byte.is_ascii_graphic());
    if is_ours { next } else { DELIVERIES.to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn login_leads_back_to_the_page_that_was_asked_for() {
        let wanted = "/superadmin/accounts?email=ada%40example.com&page=2";
        assert_eq!(after_login(&routes::login_then(wanted)), wanted);
    }

    #[test]
    fn login_never_leads_out_of_the_console() {
        let outside = [
            "",
            "https://example.com",
            "//example.com",
            "/\\example.com",
            "/superadmin/..//example.com",
            "/superadmin?\r\na",
        ];
        for next in outside {
            assert_eq!(after_login(&routes::login_then(next)), DELIVERIES, "{next:?}");
        }
    }
}
