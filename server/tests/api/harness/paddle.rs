//! The emulator as the Paddle of an ordinary `paidup serve`, with a key, a record of requests, and injected failures.

use std::{
    collections::{BTreeMap, VecDeque},
    sync::{Arc, Mutex},
};

use axum::{Router, body::Body, http::Request};
use emulator::{
    Account, Destination, Emulator, Options,
    account::{Cancel, EffectiveFrom, NewCustomer, PriceDefinition, Purchase},
};
use tokio::sync::Semaphore;
use tower::ServiceExt;

use super::*;

pub const API_KEY: &str = "pdl_live_apikey_01ours_of_the_tests";

type Edit = Box<dyn Fn(&mut Value) + Send>;

#[derive(Default)]
struct Faults {
    /// By the number of the request that they answer.
    mishaps: BTreeMap<usize, Answer>,
    /// By path.
    edits: BTreeMap<String, Edit>,
    /// For the next requests that change a subscription or make an adjustment.
    writes: VecDeque<Mishap>,
}

/// What becomes of a write.
pub enum Mishap {
    None,
    /// This is the answer, and nothing is done.
    Before(Answer),
    /// It is carried out, and this is the answer.
    After(Answer),
    /// It waits at the gate, after it is carried out or before.
    Held {
        gate: Gate,
        is_applied: bool,
    },
}

#[derive(Clone)]
pub struct Gate {
    reached: Arc<Semaphore>,
    opened: Arc<Semaphore>,
}

impl Gate {
    pub fn wait_until_reached(&self) {
        wait_until("a write to reach Paddle", || self.reached.available_permits() > 0);
    }

    pub fn open(&self) {
        self.opened.add_permits(1);
    }

    async fn pass(&self) {
        self.reached.add_permits(1);
        drop(self.opened.acquire().await);
    }
}

fn is_a_write(request: &Received) -> bool {
    let path = request.uri.path();
    request.method != "GET"
        && (path == "/adjustments" || path.starts_with("/subscriptions/") && !path.ends_with("/preview"))
}

/// It sends no webhook: a test takes them, and chooses which reach Paidup. Only Paidup's requests are in `mock`.
pub struct Paddle {
    pub mock: Mock,
    emulator: Arc<Emulator>,
    faults: Arc<Mutex<Faults>>,
}

pub fn paddle_error(status: u16, code: &str, detail: &str) -> Answer {
    let error = json!({ "type": "request_error", "code": code, "detail": detail });
    answer(status, json!({ "error": error, "meta": { "request_id": "req_1" } }))
}

impl Paddle {
    pub fn start() -> Self {
        Self::start_with(account_opened_on(0))
    }

    /// From here on, the account's clock is the real one.
    pub fn start_with(account: Account) -> Self {
        let destination = Destination { url: "https://elsewhere.example/hooks".into(), secret: SECRET.into() };
        let options = Options { listed_destinations: vec![destination], ..Options::default() };
        let (emulator, faults) = (Emulator::new(account, (), options).unwrap(), Arc::<Mutex<Faults>>::default());
        let (api, shared) = (emulator::api::router(emulator.clone()), faults.clone());
        let mock = Mock::start_slow(move |it, number| respond(api.clone(), shared.clone(), it.clone(), number));
        Self { mock, emulator, faults }
    }

    pub fn settings(&self) -> [(&str, &str); 2] {
        [("PADDLE_API_KEY", API_KEY), ("PADDLE_API_URL", &self.mock.url)]
    }

    /// The bodies of the requests that created a transaction, or tried to.
    pub fn orders(&self) -> Vec<Value> {
        let is_an_order = |it: &&Received| it.method == "POST" && it.uri.path() == "/transactions";
        self.mock.requests().iter().filter(is_an_order).map(Received::json).collect()
    }

    #[track_caller]
    pub fn run<T: Send + 'static>(
        &self,
        operation: impl FnOnce(&mut Account) -> emulator::Result<T> + Send + 'static,
    ) -> T {
        RUNTIME.block_on(self.emulator.run(operation)).unwrap()
    }

    pub fn define_price(&self, id: &str, definition: PriceDefinition) {
        let id = id.to_owned();
        self.run(move |account| account.define_price(&id, definition));
    }

    /// Gives the id of a customer who has bought nothing.
    pub fn add_customer(&self, buyer: &str) -> String {
        let new = NewCustomer { email: format!("{buyer}@example.com"), ..NewCustomer::default() };
        self.run(|account| account.create_customer(new))
    }

    pub fn sell(&self, buyer: &str, price_id: &str) -> Purchase {
        let (buyer, order) = (buyer.to_owned(), order(buyer, price_id));
        self.run(move |account| sell(account, &buyer, order))
    }

    pub fn refund(&self, sale: &Purchase) {
        let id = sale.transaction_id.clone();
        self.run(move |account| account.refund(&id));
    }

    pub fn cancel(&self, sale: &Purchase, from: EffectiveFrom) {
        let id = sale.subscription_id.clone().unwrap();
        self.run(move |account| account.cancel(&id, Cancel { effective_from: Some(from) }));
    }

    /// Oldest first.
    pub fn transactions(&self) -> Vec<Value> {
        self.run(|account| Ok(account.transactions.all().map(|it| account.transaction_view(it)).collect()))
    }

    /// The bodies of those since the last call, oldest first. The feed also has events of prices, products and
    /// addresses, which a sync doesn't store, so they are left out here.
    pub fn take_webhooks(&self) -> Vec<Value> {
        const KINDS: [&str; 5] = ["business.", "customer.", "subscription.", "transaction.", "adjustment."];
        let webhooks = self.run(|account| Ok(account.take_webhooks()));
        let bodies = webhooks.iter().map(|it| serde_json::from_str::<Value>(&it.body).unwrap());
        bodies.filter(|it| KINDS.iter().any(|kind| it["event_type"].text().starts_with(kind))).collect()
    }

    /// Gives `mishap` after `skipped` more requests have been served.
    pub fn fail_after(&self, skipped: usize, mishap: Answer) {
        let number = self.mock.requests().len() + skipped;
        self.faults.lock().unwrap().mishaps.insert(number, mishap);
    }

    /// Each call is for one more write.
    pub fn on_next_write(&self, mishap: Mishap) {
        self.faults.lock().unwrap().writes.push_back(mishap);
    }

    pub fn hold_next_write(&self, is_applied: bool) -> Gate {
        let gate = Gate { reached: Arc::new(Semaphore::new(0)), opened: Arc::new(Semaphore::new(0)) };
        self.on_next_write(Mishap::Held { gate: gate.clone(), is_applied });
        gate
    }

    /// The bodies of the requests that changed a subscription or made an adjustment, or tried to.
    pub fn writes(&self) -> Vec<Value> {
        self.mock.requests().iter().filter(|it| is_a_write(it)).map(Received::json).collect()
    }

    /// Changes the body of every successful reply at `path`, in the place of any earlier edit of it.
    pub fn edit(&self, path: &str, edit: impl Fn(&mut Value) + Send + 'static) {
        self.faults.lock().unwrap().edits.insert(path.to_owned(), Box::new(edit));
    }

    pub fn stop_editing(&self) {
        self.faults.lock().unwrap().edits.clear();
    }

    /// An edit that sets `fields` on the entity at `path`, or on each of a list.
    pub fn overwrite(&self, path: &str, fields: Value) {
        let set = move |entity: &mut Value| entity.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
        self.edit(path, move |reply| match &mut reply["data"] {
            Value::Array(entities) => entities.iter_mut().for_each(&set),
            entity => set(entity),
        });
    }

    /// An edit that leaves these events out.
    pub fn hide_from_feed(&self, events: &[Value]) {
        let ids: Vec<_> = events.iter().map(|it| it["event_id"].clone()).collect();
        self.edit("/events", move |reply| {
            reply["data"].as_array_mut().unwrap().retain(|it| !ids.contains(&it["event_id"]));
        });
    }

    /// An edit that leaves every event out, as Paddle does once they are 90 days old.
    pub fn empty_feed(&self) {
        self.edit("/events", |reply| *reply = reply.with("data", json!([])).with("meta.pagination.has_more", false));
    }
}

async fn respond(api: Router, faults: Arc<Mutex<Faults>>, request: Received, number: usize) -> Answer {
    if request.header("authorization") != format!("Bearer {API_KEY}") || request.header("paddle-version") != "1" {
        return paddle_error(403, "forbidden", "You aren't permitted to perform this request.");
    }
    if let Some(mishap) = faults.lock().unwrap().mishaps.remove(&number) {
        return mishap;
    }
    let mishap = is_a_write(&request).then(|| faults.lock().unwrap().writes.pop_front()).flatten();
    match mishap.unwrap_or(Mishap::None) {
        Mishap::None => pass_on(api, &faults, &request).await,
        Mishap::Before(answer) => answer,
        Mishap::After(answer) => (pass_on(api, &faults, &request).await, answer).1,
        Mishap::Held { gate, is_applied: true } => (pass_on(api, &faults, &request).await, gate.pass().await).0,
        Mishap::Held { gate, is_applied: false } => (gate.pass().await, pass_on(api, &faults, &request).await).1,
    }
}

async fn pass_on(api: Router, faults: &Mutex<Faults>, request: &Received) -> Answer {
    let mut passed_on = Request::builder().method(&request.method).uri(&request.uri);
    *passed_on.headers_mut().unwrap() = request.headers.clone();
    let reply = api.oneshot(passed_on.body(Body::from(request.body.clone())).unwrap()).await.unwrap();
    let status = reply.status();
    let mut body: Value =
        serde_json::from_slice(&axum::body::to_bytes(reply.into_body(), usize::MAX).await.unwrap()).unwrap();
    // The key must never follow a link, and the total is only an estimate, so Paidup has to page without either.
    if let Some(pagination) = body.pointer_mut("/meta/pagination") {
        pagination["next"] = format!("http://{}/elsewhere", request.header("host")).into();
        pagination["estimated_total"] = (-1).into();
    }
    if let Some(edit) = faults.lock().unwrap().edits.get(request.uri.path()).filter(|_| status.is_success()) {
        edit(&mut body);
    }
    answer(status.as_u16(), body)
}
