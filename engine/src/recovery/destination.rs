//! The check of the provider's side, for the setup checklist.

use std::time::{Duration, Instant};

use providers::{Capability, api::Destination};
use store::standings::subscriptions;
use tokio::{sync::Mutex, time::timeout};

use super::Recovery;

/// The checklist is read every second, and the provider's rate limit is shared with checkout.
const FRESH_FOR: Duration = Duration::from_secs(10);
/// A page is waiting.
const TIMEOUT: Duration = Duration::from_secs(3);

#[derive(Clone)]
pub enum DestinationCheck {
    Working {
        unsent_invoice_events: Vec<&'static str>,
    },
    Faulty(String),
    /// The provider refused the API key, or did not answer.
    Unreadable(String),
}

pub(super) type LastCheck = Mutex<Option<(Instant, DestinationCheck)>>;

impl Recovery {
    /// `None` without an API key.
    pub async fn check_destination(&self) -> Option<DestinationCheck> {
        let (provider, api) = self.config.providers.api(Capability::CheckDestination).ok()?;
        let mut last = self.destination_check.lock().await;
        if let Some((_, check)) = last.as_ref().filter(|(at, _)| at.elapsed() < FRESH_FOR) {
            return Some(check.clone());
        }
        let routes = [self.config.link(&provider.route())];
        let has_invoiced = subscriptions::any_is_invoiced(&self.db).await.unwrap_or(false);
        let destination = async { api.check_destination(&routes).await.map(|it| it.for_a_seller(has_invoiced)) };
        let check = match timeout(TIMEOUT, destination).await {
            Ok(Ok(Destination::Working { unsent_invoice_events, .. })) => {
                DestinationCheck::Working { unsent_invoice_events }
            }
            Ok(Ok(Destination::Faulty(why))) => DestinationCheck::Faulty(why),
            Ok(Err(error)) => DestinationCheck::Unreadable(error.to_string()),
            Err(_) => DestinationCheck::Unreadable(format!(
                "{} did not answer in time. Paidup keeps trying.",
                provider.profile.name
            )),
        };
        *last = Some((Instant::now(), check.clone()));
        Some(check)
    }
}
