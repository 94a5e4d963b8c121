//! The check of Paddle's side, for the setup checklist.

use std::time::{Duration, Instant};

use billing::{Provider, paddle};
use tokio::{sync::Mutex, time::timeout};

use crate::{Destination, Engine, now};

/// The checklist is read every second, and Paddle's rate limit is shared with checkout.
const FRESH_FOR: Duration = Duration::from_secs(10);
/// A page is waiting.
const PATIENCE: Duration = Duration::from_secs(3);

#[derive(Clone)]
pub enum DestinationCheck {
    Working,
    Faulty(String),
    /// Paddle refused the API key, or did not answer.
    Unreadable(String),
}

pub(super) type LastCheck = Mutex<Option<(Instant, DestinationCheck)>>;

impl Engine {
    /// `None` without an API key.
    pub async fn check_destination(&self) -> Option<DestinationCheck> {
        let api = self.config.paddle_api.as_ref()?;
        let mut last = self.destination_check.lock().await;
        if let Some((_, check)) = last.as_ref().filter(|(at, _)| at.elapsed() < FRESH_FOR) {
            return Some(check.clone());
        }
        let route = format!("{}{}", self.config.public_url.trim_end_matches('/'), Provider::Paddle.route());
        let verifier = &self.config.providers.paddle;
        let is_ours = |secret: &str| verifier.verify(&paddle::sign(secret, b"{}", now()), b"{}", now()).is_ok();
        let check = match timeout(PATIENCE, api.destinations()).await {
            Ok(Ok(all)) => Destination::working(all, &[route], is_ours)
                .map_or_else(DestinationCheck::Faulty, |_| DestinationCheck::Working),
            Ok(Err(error)) => DestinationCheck::Unreadable(error.to_string()),
            Err(_) => DestinationCheck::Unreadable("Paddle did not answer in time. Paidup keeps trying.".to_owned()),
        };
        *last = Some((Instant::now(), check.clone()));
        Some(check)
    }
}
