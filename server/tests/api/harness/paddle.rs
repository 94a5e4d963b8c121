//! A stand-in for Paddle's API that keeps its rules: credentials, page sizes, order, and `has_more`.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

use super::*;

pub const API_KEY: &str = "pdl_live_apikey_01ours_of_the_stand_in";

#[derive(Default)]
struct Account {
    /// By path, then by id.
    lists: BTreeMap<String, BTreeMap<String, Value>>,
    /// By the number of the request that they answer.
    mishaps: BTreeMap<usize, Answer>,
    checkouts: usize,
}

pub struct Paddle {
    pub mock: Mock,
    account: Arc<Mutex<Account>>,
}

pub fn paddle_error(status: u16, code: &str, detail: &str) -> Answer {
    let error = json!({ "type": "request_error", "code": code, "detail": detail });
    answer(status, json!({ "error": error, "meta": { "request_id": "req_1" } }))
}

impl Paddle {
    pub fn start() -> Self {
        let account = Arc::<Mutex<Account>>::default();
        let shared = Arc::clone(&account);
        Self { mock: Mock::start(move |request, number| shared.lock().unwrap().respond(request, number)), account }
    }

    pub fn settings(&self) -> [(&str, &str); 2] {
        [("PADDLE_API_KEY", API_KEY), ("PADDLE_API_URL", &self.mock.url)]
    }

    /// Adds or replaces an entity of a list such as `/customers`.
    pub fn hold(&self, path: &str, entity: Value) {
        let id = entity.get("event_id").unwrap_or(&entity["id"]).text().to_owned();
        self.account.lock().unwrap().lists.entry(path.to_owned()).or_default().insert(id, entity);
    }

    /// Adds the events to the feed under rising ids, and gives them as their webhooks would carry them.
    pub fn publish(&self, events: impl IntoIterator<Item = Value>) -> Vec<Value> {
        let published = self.account.lock().unwrap().lists.get("/events").map_or(0, BTreeMap::len);
        let publish = |(number, event): (usize, Value)| {
            let webhook = event.with("event_id", format!("evt_01{number:023}0"));
            let mut in_feed = webhook.clone();
            in_feed.as_object_mut().unwrap().remove("notification_id");
            self.hold("/events", in_feed);
            webhook
        };
        (published..).zip(events).map(publish).collect()
    }

    /// The bodies of the requests that created a transaction, or tried to.
    pub fn orders(&self) -> Vec<Value> {
        let is_an_order = |it: &&Received| it.method == "POST" && it.uri.path() == "/transactions";
        self.mock.requests().iter().filter(is_an_order).map(Received::json).collect()
    }

    /// Gives `mishap` after `skipped` more requests have been served.
    pub fn fail_after(&self, skipped: usize, mishap: Answer) {
        let number = self.mock.requests().len() + skipped;
        self.account.lock().unwrap().mishaps.insert(number, mishap);
    }
}

impl Account {
    fn respond(&mut self, request: &Received, number: usize) -> Answer {
        if request.header("authorization") != format!("Bearer {API_KEY}") || request.header("paddle-version") != "1" {
            return paddle_error(403, "forbidden", "You aren't permitted to perform this request.");
        }
        if let Some(mishap) = self.mishaps.remove(&number) {
            return mishap;
        }
        let segments: Vec<_> = request.uri.path().split('/').skip(1).collect();
        let created = |data: Value| answer(201, json!({ "data": data }));
        match (request.method.as_str(), &segments[..]) {
            ("GET", ["events" | "subscriptions" | "customers" | "notification-settings" | "prices" | "discounts"]) => {
                self.page(request, 200)
            }
            ("GET", ["adjustments"]) => self.page(request, 50),
            ("GET", ["transactions"]) => self.page(request, 30),
            ("GET", [list, id]) => match self.lists.get(&format!("/{list}")).and_then(|list| list.get(*id)) {
                Some(entity) => answer(200, json!({ "data": entity })),
                None => paddle_error(404, "not_found", "There is no such entity."),
            },
            ("POST", ["transactions"]) => {
                self.checkouts += 1;
                let id = if self.checkouts == 1 { "txn_new".to_owned() } else { format!("txn_new_{}", self.checkouts) };
                created(json!({ "id": id, "checkout": { "url": "https://pay.example/new" } }))
            }
            ("POST", ["customers"]) => {
                let customer = request.json().with("id", format!("ctm_{number}")).with("status", "active");
                self.lists.entry("/customers".into()).or_default().insert(format!("ctm_{number}"), customer.clone());
                created(customer)
            }
            ("PATCH", ["customers", id]) => {
                let customer = self.lists.get_mut("/customers").unwrap().get_mut(*id).unwrap();
                customer["status"] = request.json()["status"].take();
                answer(200, json!({ "data": customer }))
            }
            ("POST", ["customers", id, "portal-sessions"]) => created(
                json!({ "urls": { "general": { "overview": format!("https://portal.example/{id}/{number}") } } }),
            ),
            _ => paddle_error(404, "not_found", "There is no such route."),
        }
    }

    fn page(&self, request: &Received, largest: usize) -> Answer {
        let path = request.uri.path();
        let size = request.parameter("per_page").map_or(10, |size| size.parse().unwrap()).min(largest);
        let statuses = request.parameter("status").or((path == "/customers").then(|| "active".to_owned()));
        let ascending = request.parameter("order_by").is_some_and(|order| order == "id[ASC]");
        let after = request.parameter("after");

        let mut rest: Vec<_> = self.lists.get(path).into_iter().flatten().collect();
        rest.retain(|(id, entity)| {
            after.as_ref().is_none_or(|after| if ascending { *id > after } else { *id < after })
                && statuses.as_ref().is_none_or(|wanted| wanted.split(',').any(|status| entity["status"] == status))
        });
        for field in ["id", "email", "code", "customer_id", "product_id", "transaction_id"] {
            rest.retain(|(_, entity)| {
                request.parameter(field).is_none_or(|it| it.split(',').any(|it| entity[field] == it))
            });
        }
        if !ascending {
            rest.reverse();
        }
        let data: Vec<_> = rest.iter().take(size).map(|(_, entity)| entity).collect();
        // `next` is there even on the last page. This one leads nowhere, so a client has to page by `after`.
        let next = format!("http://{}/elsewhere", request.header("host"));
        let pagination =
            json!({ "per_page": size, "next": next, "has_more": rest.len() > size, "estimated_total": -1 });
        answer(200, json!({ "data": data, "meta": { "pagination": pagination } }))
    }
}
