use billing::{Time, event::Event, price::Price};
use serde_json::{Value, json};
use wire::Diagnosis;

use super::{payload, scenarios, settings::Settings};
use crate::{
    Explanation, Rejection, SignatureHeaders, WebhookKey, Webhooks,
    redact::{Fields, redact},
    scenario::{Buyer, Scenario},
};

impl Webhooks for Settings {
    fn is_configured(&self) -> bool {
        !self.verifier.store_ids.is_empty()
    }

    fn keys(&self) -> Vec<WebhookKey> {
        self.verifier.keys()
    }

    fn verify(&self, headers: &SignatureHeaders, body: &[u8], now: Time) -> Result<usize, Rejection> {
        self.verifier.verify(headers.get(0), body, now)
    }

    fn explain(&self, diagnosis: Diagnosis) -> Explanation {
        const COPY_THE_KEYS: &str = "Set WAFFO_STORE_ID, copy the keys from Waffo's dashboard into \
            WAFFO_WEBHOOK_PROD_PUBLIC_KEY and WAFFO_WEBHOOK_TEST_PUBLIC_KEY, restart Paidup, then rescue these deliveries.";
        let Explanation { cause, remedy } = Explanation::generic(diagnosis);
        let (cause, remedy) = match diagnosis {
            Diagnosis::MalformedHeader => {
                (cause, "Waffo sends t=MILLISECONDS,v1=BASE64. Check that no proxy rewrites the header.")
            }
            Diagnosis::NoSecret => ("Waffo's store id or public key is not set.", COPY_THE_KEYS),
            Diagnosis::WrongSecret => ("The signature matches none of the configured public keys.", COPY_THE_KEYS),
            Diagnosis::WrongDelimiter => (cause, "Make that sender sign the time, a dot and the body."),
            Diagnosis::WrongEnvironment => (
                cause,
                "Check that WAFFO_WEBHOOK_PROD_PUBLIC_KEY and WAFFO_WEBHOOK_TEST_PUBLIC_KEY are not swapped, \
                 restart Paidup, then rescue these deliveries.",
            ),
            _ => (cause, remedy),
        };
        Explanation { cause, remedy }
    }

    fn foreign(&self, event: &Event) -> Option<String> {
        self.verifier.foreign(event.store_id.as_deref())
    }

    fn explain_foreign(&self) -> Explanation {
        Explanation {
            cause: "The events name a store that is not in WAFFO_STORE_ID.",
            remedy: "If the store is yours, add it to WAFFO_STORE_ID, restart Paidup, then rescue these deliveries.",
        }
    }

    fn read(&self, body: &str, owner_keys: &[String]) -> serde_json::Result<Event> {
        payload::read(body, owner_keys)
    }

    fn redact(&self, body: &[u8], owner_keys: &[String]) -> Vec<u8> {
        let fields =
            Fields { impersonal: &["productName", "productMetadata", "storeName"], free_form: "orderMetadata" };
        redact(body, &fields, owner_keys)
    }

    fn prices(&self, body: &str) -> Vec<Price> {
        payload::product(body).into_iter().collect()
    }

    fn sign(&self, body: &[u8], now: Time) -> Option<SignatureHeaders> {
        Some(SignatureHeaders::new([self.signer.as_ref()?.sign(body, now)?]))
    }

    fn scenario(&self, scenario: Scenario, buyer: &Buyer, end: Time) -> Option<Vec<Value>> {
        scenarios::events(scenario, buyer, self.store_id(), end - scenario.length(), end)
    }

    fn unrelated_event(&self, at: Time) -> Value {
        json!({
            "timestamp": at, "eventType": "product.updated", "eventId": format!("PROD_{}", at.seconds()),
            "storeId": self.store_id(), "mode": "test", "data": {},
        })
    }
}
