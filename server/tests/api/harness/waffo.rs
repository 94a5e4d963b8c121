//! A stand-in for Waffo's API, which takes every liberty that Waffo's guide leaves it.

use std::sync::{Arc, LazyLock, Mutex, MutexGuard};

use billing::Time;
use providers::waffo::Signer;
use rand::{SeedableRng, rngs::StdRng, seq::SliceRandom};

use super::*;

pub static MERCHANT_KEY: LazyLock<String> = LazyLock::new(|| Signer::generate().unwrap().private_key().unwrap());
pub const MERCHANT_ID: &str = "MER_0000000000000000000001";
/// The most that one reply lists, whatever was asked for.
pub const WAFFO_PAGE: usize = 7;

type Mishap = Box<dyn FnMut(&Received) -> Option<Answer> + Send>;

#[derive(Default)]
pub struct WaffoRecord {
    /// Each with its store and the time that it was made.
    rows: Vec<(String, Time, Value)>,
    /// These are counted, and never listed.
    pub unlisted: Vec<Time>,
    pub ignores_filter: bool,
    /// Its answer, if it has one, takes the place of the proper one.
    pub mishap: Option<Mishap>,
}

pub struct Waffo {
    pub mock: Mock,
    record: Arc<Mutex<WaffoRecord>>,
}

impl Waffo {
    pub fn start() -> Self {
        let record = Arc::<Mutex<WaffoRecord>>::default();
        let shared = record.clone();
        Self { mock: Mock::start(move |request, number| shared.lock().unwrap().respond(request, number)), record }
    }

    /// With `STO_ours` as the only store, and both public keys.
    pub fn settings(&self) -> Vec<(&str, &str)> {
        static PUBLIC_KEYS: LazyLock<[String; 2]> =
            LazyLock::new(|| [&WAFFO_PROD, &WAFFO_TEST].map(|signer| signer.public_key().unwrap()));
        vec![
            ("WAFFO_STORE_ID", "STO_ours"),
            ("WAFFO_WEBHOOK_PROD_PUBLIC_KEY", &PUBLIC_KEYS[0]),
            ("WAFFO_WEBHOOK_TEST_PUBLIC_KEY", &PUBLIC_KEYS[1]),
            ("WAFFO_MERCHANT_ID", MERCHANT_ID),
            ("WAFFO_PRIVATE_KEY", &MERCHANT_KEY),
            ("WAFFO_API_URL", &self.mock.url),
        ]
    }

    pub fn record(&self) -> MutexGuard<'_, WaffoRecord> {
        self.record.lock().unwrap()
    }

    /// Waffo tried to deliver it, when it occurred.
    pub fn sent(&self, event: &Value) {
        self.list(event["storeId"].text(), event, event.clone());
    }

    /// A delivery about `event` in the record of `store_id`. Every other payload is given as text.
    pub fn list(&self, store_id: &str, event: &Value, payload: Value) {
        let rows = &mut self.record().rows;
        let payload = if rows.len().is_multiple_of(2) { payload.to_string().into() } else { payload };
        let (id, event_type, event_id) = (format!("d{}", rows.len()), &event["eventType"], &event["eventId"]);
        let row = json!({ "id": id, "eventType": event_type, "eventId": event_id, "payload": payload });
        rows.push((store_id.into(), Time::parse(event["timestamp"].text()).unwrap(), row));
    }

    pub fn fail_with(&self, mishap: impl FnMut(&Received) -> Option<Answer> + Send + 'static) {
        self.record().mishap = Some(Box::new(mishap));
    }
}

pub fn waffo_error(status: u16, message: &str) -> Answer {
    answer(status, json!({ "data": null, "errors": [{ "message": message, "layer": "gateway" }] }))
}

/// The time after `operator` in the query's filter.
pub fn filter_bound(request: &Received, operator: &str) -> Time {
    let query = request.json()["query"].text().to_owned();
    Time::parse(query.split_once(&format!(" {operator}: \"")).unwrap().1.split('"').next().unwrap()).unwrap()
}

impl WaffoRecord {
    fn respond(&mut self, request: &Received, number: usize) -> Answer {
        if let Some(answer) = self.mishap.as_mut().and_then(|mishap| mishap(request)) {
            return answer;
        }
        assert_eq!((request.uri.path(), request.header("x-merchant-id")), ("/v1/graphql", MERCHANT_ID));
        let store_id = request.json()["variables"]["storeId"].text().to_owned();
        let window = filter_bound(request, "gte")..filter_bound(request, "lt");
        let is_within = |at: &Time| self.ignores_filter || window.contains(at);
        let rows = self.rows.iter().filter(|(store, at, _)| *store == store_id && is_within(at));
        let mut rows: Vec<_> = rows.map(|(.., row)| row).collect();
        let count = rows.len() + self.unlisted.iter().filter(|at| is_within(at)).count();
        rows.shuffle(&mut StdRng::seed_from_u64(number as u64));
        rows.truncate(WAFFO_PAGE);
        answer(200, json!({ "data": { "webhookDeliveries": rows, "webhookDeliveriesCount": count } }))
    }
}
