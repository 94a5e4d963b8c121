//! Which permissions a request takes. Paddle's own refusal doesn't say.

use reqwest::Method;
use url::Url;

/// That of the request itself, and then one for each entity that it includes.
pub(super) fn needed(method: &Method, url: &Url, base: &Url) -> Vec<String> {
    let path = url.path().strip_prefix(base.path()).unwrap_or(url.path());
    let segments: Vec<_> = path.split('/').filter(|it| !it.is_empty()).collect();
    let own = match segments[..] {
        [.., "update-payment-method-transaction"] => "transaction.write".to_owned(),
        [.., "portal-sessions"] => "customer_portal_session.write".to_owned(),
        [.., "businesses"] => "business.read".to_owned(),
        ["events"] => "notification.read".to_owned(),
        [list, ..] if method == Method::GET || segments.last() == Some(&"preview") => format!("{}.read", entity(list)),
        _ => format!("{}.write", entity(segments.first().unwrap_or(&""))),
    };
    let included = url.query_pairs().filter(|(name, _)| name == "include");
    [own].into_iter().chain(included.map(|(_, list)| format!("{}.read", entity(&list)))).collect()
}

fn entity(list: &str) -> String {
    list.trim_end_matches('s').replace('-', "_")
}

#[test]
fn each_request_is_named_as_in_paddles_dashboard() {
    for (method, path, expected) in [
        (Method::GET, "subscriptions/sub_1", "subscription.read"),
        (Method::PATCH, "subscriptions/sub_1/preview", "subscription.read"),
        (Method::PATCH, "subscriptions/sub_1", "subscription.write"),
        (Method::POST, "subscriptions/sub_1/cancel", "subscription.write"),
        (Method::GET, "subscriptions/sub_1/update-payment-method-transaction", "transaction.write"),
        (Method::GET, "transactions/txn_1/invoice", "transaction.read"),
        (Method::GET, "transactions/txn_1?include=adjustments", "transaction.read adjustment.read"),
        (Method::POST, "adjustments", "adjustment.write"),
        (Method::GET, "prices?include=product", "price.read product.read"),
        (Method::POST, "customers/ctm_1/portal-sessions", "customer_portal_session.write"),
        (Method::GET, "customers/ctm_1/businesses", "business.read"),
        (Method::GET, "events?after=evt_1", "notification.read"),
        (Method::GET, "notification-settings", "notification_setting.read"),
    ] {
        for base in ["https://api.paddle.com", "http://127.0.0.1/emulator/paddle"] {
            let url = Url::parse(&format!("{base}/{path}")).unwrap();
            assert_eq!(needed(&method, &url, &Url::parse(base).unwrap()).join(" "), expected);
        }
    }
}
