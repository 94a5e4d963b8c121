use std::net::IpAddr;

use billing::{Time, event::Event, price::Price};
use secrecy::ExposeSecret;
use serde_json::{Value, json};
use wire::Diagnosis;

use super::{
    payload, prices,
    profile::SIMULATOR_PREFIX,
    scenarios,
    settings::Settings,
    signature::{Verifier, sign},
};
use crate::{
    DashboardPage, Explanation, Rejection, ReplayEvent, SignatureHeaders, WebhookKey, Webhooks,
    envelope::REPLAY_ORIGIN,
    json::{Object, decode},
    redact::{Fields, redact},
    scenario::{Buyer, Scenario},
};

pub(super) struct PaddleWebhooks {
    verifier: Verifier,
    settings: Settings,
}

impl PaddleWebhooks {
    pub fn new(settings: Settings) -> Self {
        let secrets = settings.secrets.iter().map(ExposeSecret::expose_secret);
        Self { verifier: Verifier::new(secrets, settings.tolerance_seconds), settings }
    }

    /// A key has its own id in it, as in `pdl_live_apikey_ID_SECRET`. An event gives the id, and the start of the key.
    fn is_about_another_key(&self, body: &[u8]) -> bool {
        fn id_in(text: &str) -> Option<&str> {
            text.split_once("apikey_")?.1.split(|it: char| !it.is_ascii_alphanumeric()).next()
        }
        let Some(ours) = self.settings.api_key.as_ref().and_then(|key| id_in(key.expose_secret())) else {
            return false;
        };
        let body = decode(body);
        let data = Object::parse(&body).unwrap_or_default().object("data");
        ["id", "key"]
            .iter()
            .filter_map(|name| data.text(name))
            .any(|it| id_in(&it).is_some_and(|id| !ours.starts_with(id)))
    }
}

impl Webhooks for PaddleWebhooks {
    fn is_configured(&self) -> bool {
        !self.settings.secrets.is_empty()
    }

    fn accepts_address(&self, address: IpAddr) -> bool {
        let allowed = &self.settings.allowed_ips;
        allowed.is_empty() || allowed.iter().any(|range| range.contains(&address))
    }

    fn keys(&self) -> Vec<WebhookKey> {
        /// The end of a shorter secret would be too much of it.
        const MIN_HINTED_BYTES: usize = 20;

        let secrets = self.settings.secrets.iter().map(ExposeSecret::expose_secret).filter(|it| !it.is_empty());
        let key = |(secret, number): (&str, usize)| {
            let end = (secret.len() >= MIN_HINTED_BYTES).then(|| secret.get(secret.len() - 4..)).flatten();
            let hint = Some(end.map_or_else(|| format!("number {number}"), |end| format!("…{end}")));
            WebhookKey { hint, ..WebhookKey::new("PADDLE_WEBHOOK_SECRET", secret.as_bytes()) }
        };
        secrets.zip(1..).map(key).collect()
    }

    fn verify(&self, headers: &SignatureHeaders, body: &[u8], now: Time) -> Result<usize, Rejection> {
        self.verifier.verify(headers.get(0), body, now)
    }

    fn explain(&self, diagnosis: Diagnosis) -> Explanation {
        let generic = Explanation::generic(diagnosis);
        let remedy = match diagnosis {
            Diagnosis::ClassicAlert => {
                return Explanation {
                    cause: "This is a Paddle Classic alert; Paidup reads Paddle Billing.",
                    remedy: "Remove this URL from Paddle Classic, and add it as a notification destination in Paddle Billing.",
                };
            }
            Diagnosis::MalformedHeader => {
                "Paddle sends ts=SECONDS;h1=HEX. Check that no proxy rewrites the header, or fix the tool that sent it."
            }
            Diagnosis::NoSecret | Diagnosis::SecretIsApiKey | Diagnosis::WrongSecret => {
                "Copy the destination's secret key from Paddle (Events, Notifications) into \
                 PADDLE_WEBHOOK_SECRET, restart Paidup, then rescue these deliveries."
            }
            Diagnosis::StaleTimestamp | Diagnosis::FutureTimestamp => {
                "Set this machine's clock by NTP; Paddle's next retry then passes. To rescue now, raise \
                 PADDLE_SIGNATURE_TOLERANCE above the skew and restart."
            }
            Diagnosis::WrongDelimiter => "Make that sender sign the time, a colon and the body.",
            _ => generic.remedy,
        };
        Explanation { remedy, ..generic }
    }

    fn read(&self, body: &str, owner_keys: &[String]) -> serde_json::Result<Event> {
        payload::read(body, owner_keys)
    }

    fn redact(&self, body: &[u8], owner_keys: &[String]) -> Vec<u8> {
        redact(body, &Fields { impersonal: &["price", "product"], free_form: "custom_data" }, owner_keys)
    }

    fn redact_keeping_company(&self, body: &[u8], owner_keys: &[String]) -> Vec<u8> {
        let event_type = Object::parse(&decode(body)).unwrap_or_default().text("event_type").unwrap_or_default();
        match event_type.split_once('.') {
            Some((payload::BUSINESS, _)) => {
                redact(body, &Fields { impersonal: &["name"], free_form: "custom_data" }, owner_keys)
            }
            _ => self.redact(body, owner_keys),
        }
    }

    fn prices(&self, body: &str) -> Vec<Price> {
        prices::bought(body)
    }

    fn key_warning(&self, event_type: &str, body: &[u8]) -> Option<&'static str> {
        let is_a_warning = ["api_key.expiring", "api_key.expired"].contains(&event_type);
        (is_a_warning && !self.is_about_another_key(body)).then_some(
            "Paddle says that an API key is about to expire, or has. If it is PADDLE_API_KEY, replace it: without it \
             there is no sync and no checkout.",
        )
    }

    fn dashboard_url(&self, page: DashboardPage) -> Option<String> {
        if let Some(panel) = &self.settings.emulator_panel {
            return Some(match page {
                DashboardPage::Home => panel.clone(),
                DashboardPage::Customer(id) | DashboardPage::Subscription(id) | DashboardPage::Transaction(id) => {
                    format!("{panel}?q={id}")
                }
            });
        }
        let is_sandbox = self.settings.sandbox || self.settings.has_sandbox_key();
        let home = if is_sandbox { "https://sandbox-vendors.paddle.com" } else { "https://vendors.paddle.com" };
        Some(match page {
            DashboardPage::Home => home.to_owned(),
            DashboardPage::Customer(id) => format!("{home}/customers-v2/{id}"),
            DashboardPage::Subscription(id) => format!("{home}/subscriptions-v2/{id}"),
            DashboardPage::Transaction(id) => format!("{home}/transactions-v2/{id}"),
        })
    }

    fn replay(&self, event: &ReplayEvent) -> Option<Value> {
        let items = event
            .item
            .iter()
            .map(|it| json!({ "quantity": it.quantity, "price": { "id": it.price_id, "product_id": it.product_id } }));
        Some(json!({
            "event_id": event.event_id,
            "event_type": event.event_type,
            "occurred_at": event.occurred_at.exact(),
            "origin": REPLAY_ORIGIN,
            "data": {
                "id": event.subscription_id,
                "status": event.status,
                "customer_id": event.customer_id,
                "custom_data": event.owner.custom_data(),
                "current_billing_period": { "starts_at": event.period_start, "ends_at": event.period_end },
                "items": items.collect::<Vec<_>>(),
            },
        }))
    }

    fn sign(&self, body: &[u8], now: Time) -> Option<SignatureHeaders> {
        Some(SignatureHeaders::new([sign(self.settings.secrets.first()?.expose_secret(), body, now)]))
    }

    fn scenario(&self, scenario: Scenario, buyer: &Buyer, end: Time) -> Option<Vec<Value>> {
        Some(scenarios::events(scenario, buyer, end - scenario.length(), end))
    }

    fn unrelated_event(&self, at: Time) -> Value {
        let event_id = format!("{SIMULATOR_PREFIX}01price{}", at.seconds());
        json!({ "event_id": event_id, "event_type": "price.updated", "occurred_at": at, "data": { "id": "pri_simulated" } })
    }
}
