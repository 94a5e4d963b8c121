//! What must hold for every provider in the registry. A new provider is tested here without a change to this file.

use billing::{
    DAY, Time,
    access::{Clock, Entitlement, Policy, Reason, Rules},
    catalog::Catalog,
    event::Event,
};
use paidup_providers::{
    Provider, Providers, SignatureHeaders,
    scenario::{Buyer, Scenario},
};
use proptest::{prelude::*, test_runner::RngSeed};
use wire::Diagnosis;

const EMAIL: &str = "ada.lovelace@example.com";

fn now() -> Time {
    Time::parse("2026-06-01").unwrap()
}

/// One provider's events for one scenario.
struct Story<'a> {
    providers: &'a Providers,
    provider: &'a Provider,
    scenario: Scenario,
    bodies: Vec<Vec<u8>>,
}

impl Story<'_> {
    fn name(&self) -> String {
        format!("{} by {}", self.scenario, self.provider.id())
    }

    fn read(&self, body: &[u8]) -> Event {
        self.providers.read(self.provider.id(), body).unwrap()
    }

    fn entitlements(&self, bodies: &[Vec<u8>], test_traffic_counts: bool) -> Vec<Entitlement> {
        let facts: Vec<_> = bodies.iter().filter_map(|body| self.read(body).fact).collect();
        let policy = Policy { grace: 7 * DAY, invoice_grace: Some(7 * DAY), refund_revokes: true, test_traffic_counts };
        Rules { catalog: &Catalog::default(), policy }.entitlements(&facts, Clock::Now(now()))
    }
}

fn stories(providers: &Providers) -> Vec<Story<'_>> {
    let buyer = Buyer {
        serial: 1,
        email: EMAIL.into(),
        org_id: Some("org_1".into()),
        app_key: "teams".into(),
        price_id: "pri_teams".into(),
        product_name: "Teams".into(),
        amount: 2900,
        currency: "USD".into(),
    };
    let mut stories = Vec::new();
    for provider in providers.all() {
        for &scenario in Scenario::ALL {
            let Some(events) = provider.webhooks.scenario(scenario, &buyer, now()) else {
                assert_ne!(scenario, Scenario::Checkout, "{} must be able to simulate a sale", provider.id());
                continue;
            };
            let bodies = events.iter().map(|event| event.to_string().into_bytes()).collect();
            stories.push(Story { providers, provider, scenario, bodies });
        }
    }
    stories
}

#[test]
fn each_scenario_ends_as_its_name_says() {
    for story in stories(&Providers::default()) {
        let ending = match story.scenario {
            Scenario::Checkout | Scenario::Renewal => Reason::Active,
            Scenario::Trial => Reason::Trialing,
            Scenario::Dunning => Reason::Grace,
            Scenario::Pause => Reason::Paused,
            Scenario::Cancel => Reason::Canceled,
            Scenario::Refund => Reason::Refunded,
            Scenario::Chargeback => Reason::Chargeback,
            Scenario::OneTime => Reason::Purchased,
        };
        assert!(story.bodies.iter().all(|body| story.read(body).problem.is_none()), "{}", story.name());
        let found: Vec<_> = story.entitlements(&story.bodies, true).iter().map(|it| (it.provider, it.reason)).collect();
        assert_eq!(found, [(story.provider.id(), ending)], "{}", story.name());
    }
}

#[test]
fn a_repeat_has_the_same_key_and_no_other_event_does() {
    for story in stories(&Providers::default()) {
        let key = |body: &Vec<u8>| story.read(body).key;
        for (index, body) in story.bodies.iter().enumerate() {
            let reformatted = paidup_providers::json::pretty(str::from_utf8(body).unwrap()).into_bytes();
            assert_eq!(key(body), key(&reformatted), "{}", story.name());
            assert!(!story.bodies[..index].iter().any(|earlier| key(earlier) == key(body)), "{}", story.name());
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn access_depends_on_neither_order_nor_repeats(places in any::<[u8; 32]>()) {
        for story in stories(&Providers::default()) {
            let mut twice: Vec<_> = places.iter().cycle().zip(story.bodies.iter().chain(&story.bodies)).collect();
            twice.sort();
            let shuffled: Vec<_> = twice.into_iter().map(|(_, body)| body.clone()).collect();
            prop_assert_eq!(story.entitlements(&shuffled, true), story.entitlements(&story.bodies, true), "{}", story.name());
        }
    }
}

#[test]
fn only_an_unchanged_timely_body_signed_with_the_right_key_verifies() {
    let (ours, strangers, unset) =
        (Providers::simulated().unwrap(), Providers::simulated().unwrap(), Providers::default());
    for story in stories(&ours).iter().filter(|story| story.scenario == Scenario::Checkout) {
        let (id, body) = (story.provider.id(), &story.bodies[0][..]);
        let sign = |providers: &Providers| providers.get(id).unwrap().webhooks.sign(body, now()).unwrap();
        let diagnosis = |providers: &Providers, headers: &SignatureHeaders, body: &[u8], at| {
            providers.get(id).unwrap().webhooks.verify(headers, body, at).err().map(|it| it.diagnosis)
        };
        let signed = sign(&ours);
        let stored = SignatureHeaders::from_stored(signed.as_stored().to_owned());
        let changed = str::from_utf8(body).unwrap().replacen("2026", "2027", 1).into_bytes();

        assert_eq!(diagnosis(&ours, &signed, body, now()), None, "{id}");
        assert_eq!(diagnosis(&ours, &stored, body, now()), None, "{id}");
        assert_eq!(story.provider.webhooks.foreign(&story.read(body)), None, "{id}");
        assert_eq!(diagnosis(&ours, &sign(&strangers), body, now()), Some(Diagnosis::WrongSecret), "{id}");
        assert_eq!(diagnosis(&ours, &signed, &changed, now()), Some(Diagnosis::WrongSecret), "{id}");
        assert_eq!(diagnosis(&ours, &signed, body, now() + DAY), Some(Diagnosis::StaleTimestamp), "{id}");
        assert_eq!(diagnosis(&ours, &SignatureHeaders::default(), body, now()), Some(Diagnosis::MissingHeader), "{id}");
        assert_eq!(diagnosis(&unset, &signed, body, now()), Some(Diagnosis::NoSecret), "{id}");
    }
}

#[test]
fn test_traffic_gives_no_access_in_a_live_installation() {
    for story in stories(&Providers::default()) {
        assert!(story.bodies.iter().all(|body| story.read(body).test), "{}", story.name());
        assert_eq!(story.entitlements(&story.bodies, false), [], "{}", story.name());
    }
}

#[test]
fn erasure_removes_the_person_and_keeps_access_and_keys() {
    let providers = Providers::simulated().unwrap();
    for story in stories(&providers) {
        let names_the_person = |body: &Vec<u8>| String::from_utf8_lossy(body).to_lowercase().contains("lovelace");
        let erased: Vec<_> =
            story.bodies.iter().map(|body| providers.redact(story.provider.id(), body).unwrap()).collect();
        assert!(story.bodies.iter().any(names_the_person) && !erased.iter().any(names_the_person), "{}", story.name());

        let mut expected = story.entitlements(&story.bodies, true);
        expected.iter_mut().for_each(|entitlement| entitlement.email = None);
        assert_eq!(story.entitlements(&erased, true), expected, "{}", story.name());
        assert_eq!(expected[0].org_id.as_deref(), Some("org_1"), "{}", story.name());
        let keys = |bodies: &[Vec<u8>]| Vec::from_iter(bodies.iter().map(|body| story.read(body).key));
        assert_eq!(keys(&erased), keys(&story.bodies), "{}", story.name());
    }
}

#[test]
fn an_unrelated_event_is_read_and_stays_out_of_the_ledger() {
    let providers = Providers::default();
    for provider in providers.all() {
        let body = provider.webhooks.unrelated_event(now()).to_string();
        let event = providers.read(provider.id(), body.as_bytes()).unwrap();
        assert!(event.looks_like_an_event() && !event.handler.enters_ledger() && event.fact.is_none(), "{body}");
    }
}

#[test]
fn an_event_in_a_file_is_put_down_to_its_own_provider() {
    let providers = Providers::default();
    for story in stories(&providers) {
        let event = paidup_providers::json::Object::parse(str::from_utf8(&story.bodies[0]).unwrap()).unwrap();
        assert_eq!(providers.sender_of(&event).map(Provider::id), Some(story.provider.id()), "{}", story.name());
    }
}

#[test]
fn every_diagnosis_has_a_cause_and_a_remedy() {
    for provider in Providers::default().all() {
        for &diagnosis in Diagnosis::ALL {
            let explanation = provider.webhooks.explain(diagnosis);
            assert!(explanation.cause.ends_with('.') && explanation.remedy.ends_with('.'), "{diagnosis}");
        }
    }
}
