//! Who is asking, and managing who may.

mod caller;
mod guesses;
mod keys;
mod passwords;
mod second_factor;
mod sessions;
mod trail;
mod users;
mod uses;

use std::{net::IpAddr, sync::Arc};

use caller::holder_of;
pub use caller::{Caller, Right};
use guesses::Guesses;
use http::{HeaderMap, header};
use passwords::Passwords;
use secrecy::ExposeSecret;
pub use sessions::SESSION_COOKIE;
use store::{Db, auth::token_hash};
use subtle::ConstantTimeEq;
pub(crate) use uses::Credential;
pub use uses::{ConfiguredSecret, CredentialUses};

use crate::{
    Config, Error, Result, now,
    throttle::{
        Throttle, {self},
    },
};

const UNKNOWN: Error = Error::Unauthorized("The credential is wrong, expired or revoked.");
const GUESSES_AT_AN_EMAIL: usize = 10;
/// An admin secret this long can't be guessed, so no limit need stand in its way.
const UNGUESSABLE_CHARS: usize = 20;

pub struct Auth {
    db: Db,
    config: Arc<Config>,
    uses: Arc<CredentialUses>,
    passwords: Passwords,
    password_guesses: Guesses,
    /// Apart, so that a script with an old secret doesn't keep people from signing in.
    secret_guesses: Guesses,
    /// By user.
    code_guesses: Throttle,
}

impl Auth {
    pub(crate) fn new(db: Db, config: Arc<Config>, uses: Arc<CredentialUses>) -> Self {
        Self {
            db,
            config,
            uses,
            passwords: Passwords::default(),
            password_guesses: Guesses::new(GUESSES_AT_AN_EMAIL),
            secret_guesses: Guesses::new(usize::MAX),
            code_guesses: Throttle::new(guesses::WINDOW),
        }
    }

    /// By a bearer token or the cookie. Nothing is cached, so a revocation holds at once on every node.
    pub async fn identify(&self, headers: &HeaderMap) -> Result<Caller> {
        let token = bearer_token(headers).or_else(|| session_cookie(headers));
        let token = token.ok_or(Error::Unauthorized("Sign in, or send a key as `Authorization: Bearer KEY`."))?;
        let caller = holder_of(&self.db, token).await?.ok_or(UNKNOWN)?;
        if caller.role().is_none() {
            self.uses.note(Credential::ApiKey(token_hash(token)));
        }
        Ok(caller)
    }

    /// As [`Self::identify`], or by `X-Admin-Secret`.
    pub async fn identify_api_caller(&self, headers: &HeaderMap, address: IpAddr) -> Result<Caller> {
        let Some(given) = admin_secret(headers) else {
            return self.identify(headers).await;
        };
        // Behind a proxy that isn't trusted, its owner shares an address with every guesser.
        if !self.has_unguessable_secret(headers) {
            let sender = throttle::sender(address);
            let guess = self.secret_guesses.count(&sender, "", now())?;
            if !self.is_admin_secret(given) {
                return Err(UNKNOWN);
            }
            guess.forgive();
        }
        self.uses.note(Credential::AdminSecret);
        Ok(Caller::admin_secret())
    }

    /// Whether [`Self::identify_api_caller`] would let them in by `X-Admin-Secret`, whoever has been guessing at it.
    fn has_unguessable_secret(&self, headers: &HeaderMap) -> bool {
        admin_secret(headers).is_some_and(|given| given.len() >= UNGUESSABLE_CHARS && self.is_admin_secret(given))
    }

    fn is_admin_secret(&self, given: &str) -> bool {
        let expected = self.config.admin_secret.as_ref().map(|secret| token_hash(secret.expose_secret()));
        expected.is_some_and(|it| it.as_bytes().ct_eq(token_hash(given).as_bytes()).into())
    }
}

fn admin_secret(headers: &HeaderMap) -> Option<&str> {
    text(headers, "x-admin-secret").filter(|_| bearer_token(headers).is_none())
}

fn text<'a>(headers: &'a HeaderMap, name: &str) -> Option<&'a str> {
    Some(headers.get(name)?.to_str().ok()?.trim())
}

pub fn bearer_token(headers: &HeaderMap) -> Option<&str> {
    let (scheme, token) = text(headers, "authorization")?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())
}

pub fn has_session_cookie(headers: &HeaderMap) -> bool {
    session_cookie(headers).is_some_and(|token| !token.is_empty())
}

fn session_cookie(headers: &HeaderMap) -> Option<&str> {
    // Another site's cookie on this host may hold any bytes.
    let cookies = headers.get_all(header::COOKIE).into_iter().flat_map(|line| line.as_bytes().split(|it| *it == b';'));
    let mut cookies = cookies.filter_map(|pair| str::from_utf8(pair).ok()?.trim().split_once('='));
    cookies.find(|(name, _)| *name == SESSION_COOKIE).map(|(_, token)| token)
}
