//! An event in the words that support would use.

use billing::{
    Money,
    fact::{About, Action, Adjustment, Fact, Milestone, Purpose, Status, Subscription, Transaction, TransactionStatus},
};

/// `product` names what was bought, if that is known.
pub(super) fn headline(fact: &Fact, product: Option<&str>) -> String {
    let with = |word: &str| product.map(|product| format!(" {word} {product}")).unwrap_or_default();
    let of_amount =
        fact.amount().filter(|it| it.amount != 0).map(|it| format!(" of {}", amount(it))).unwrap_or_default();
    let is = |ending: &str| fact.event_type.ends_with(ending);
    let (noun, state) = match &fact.about {
        About::Transaction(it) => transaction(it, crate::wording::is_declined(fact)),
        About::Adjustment(it) => adjustment(it),
        About::Subscription(it) => return format!("Subscription{} {}", with("to"), subscription(it, &fact.event_type)),
        About::Customer { .. } if is(".created") => return "New customer".to_owned(),
        About::Customer { .. } => return "Customer's details updated".to_owned(),
        About::Business(_) if is(".created") => return "New business".to_owned(),
        About::Business(_) => return "Business's details updated".to_owned(),
        About::Notice { .. } | About::Grant(_) | About::Keep { .. } => return format!("Notice{}", with("about")),
    };
    format!("{noun}{of_amount}{}{state}", with("for"))
}

fn transaction(it: &Transaction, failed: bool) -> (&'static str, &'static str) {
    let payment = if it.purpose == Purpose::Renewal { "Renewal" } else { "Payment" };
    match it.status {
        _ if failed => (payment, " failed"),
        Some(TransactionStatus::Completed | TransactionStatus::Paid) if it.is_free() => {
            ("Order", ", with nothing to pay")
        }
        Some(TransactionStatus::Completed) if it.due == Some(0) => (payment, ", covered by credit"),
        Some(TransactionStatus::Completed) => (payment, ""),
        Some(TransactionStatus::Paid) => (payment, " received"),
        Some(TransactionStatus::PastDue) => (payment, " is past due"),
        Some(TransactionStatus::Billed) => ("Bill", " issued"),
        Some(TransactionStatus::Draft | TransactionStatus::Ready) => ("Checkout", ", not paid yet"),
        Some(TransactionStatus::Canceled) => ("Order", " canceled"),
        None => ("Transaction", ", with an unknown status"),
    }
}

fn adjustment(it: &Adjustment) -> (&'static str, &'static str) {
    let noun = match it.action {
        Action::Refund => "Refund",
        Action::Credit => "Credit",
        Action::Chargeback => "Chargeback",
        Action::Warning => "Chargeback warning",
        Action::CreditReverse => "Credit reversal",
        Action::ChargebackReverse | Action::WarningReverse => "Chargeback reversal",
        Action::Other => "Adjustment",
    };
    let state = match it {
        Adjustment { approved: true, .. } => "",
        Adjustment { failed: true, .. } => " failed",
        Adjustment { pending: true, .. } => ", waiting for approval",
        Adjustment { reversed: true, .. } => " reversed",
        _ => ", not approved",
    };
    (noun, state)
}

fn subscription(it: &Subscription, event_type: &str) -> &'static str {
    let name = event_type.rsplit('.').next().unwrap_or_default();
    match (it.status, it.ending.map(|ending| ending.becomes)) {
        (Some(Status::Canceled), _) => "canceled",
        (Some(Status::Paused), _) => "paused",
        (Some(Status::PastDue), _) => "is past due",
        (_, Some(Status::Paused)) => "set to pause",
        (_, Some(_)) => "set to cancel",
        (None, _) if it.status_is_unknown => "has an unknown status",
        (None, _) => "changed its plan",
        (Some(Status::Trialing), _) if name == "created" => "started with a trial",
        (Some(Status::Trialing), _) => "is in its trial",
        _ if it.milestone == Some(Milestone::Renewed) => "renewed",
        _ => match name {
            "created" => "started",
            "activated" => "activated",
            "resumed" | "uncanceled" => "resumed",
            _ => "updated",
        },
    }
}

/// `$49.00`, or `49.00 CHF` for a currency without a sign that everyone knows.
fn amount(money: &Money) -> String {
    let text = money.to_string();
    let signs = [(" USD", '$'), (" EUR", '€'), (" GBP", '£'), (" JPY", '¥')];
    let signed = signs.into_iter().find_map(|(code, sign)| Some(format!("{sign}{}", text.strip_suffix(code)?)));
    signed.filter(|_| money.amount >= 0).unwrap_or(text)
}
