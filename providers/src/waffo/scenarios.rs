//! Scenarios as Waffo's test mode would send them.

use billing::{DAY, Money, SECOND, Time};
use serde_json::{Value, json};

use crate::scenario::{Buyer, Scenario};

pub(super) fn events(scenario: Scenario, buyer: &Buyer, store_id: &str, start: Time, end: Time) -> Option<Vec<Value>> {
    let order_id = buyer.id("ORD", 0);
    let price = Money { amount: buyer.amount, currency: buyer.currency.clone() }.to_string();
    let amount = price.split(' ').next()?;
    let event = |event_type: &str, event_id: String, at: Time, mut data: Value| {
        data["orderId"] = order_id.as_str().into();
        data["buyerEmail"] = buyer.email.as_str().into();
        data["currency"] = buyer.currency.as_str().into();
        data["amount"] = amount.into();
        data["productName"] = buyer.product_name.as_str().into();
        data["orderMetadata"] = buyer.custom_data();
        data["productMetadata"] = json!({ "app_key": buyer.app_key });
        json!({
            "id": order_id, "timestamp": at, "eventType": event_type, "eventId": event_id,
            "storeId": store_id, "storeName": "Simulated store", "mode": "test", "data": data,
        })
    };
    let term = |name: &str, at: Time, from: Time, status: &str| {
        let data = json!({
            "orderStatus": status, "billingPeriod": "monthly",
            "currentPeriodStart": from, "currentPeriodEnd": from + 30 * DAY,
        });
        event(&format!("subscription.{name}"), format!("{order_id}-{at}"), at, data)
    };
    let payment = |event_type: &str, at: Time, index: usize| {
        let id = buyer.id("PAY", index);
        event(event_type, id.clone(), at, json!({ "paymentId": id, "chargedAmount": amount }))
    };

    let mut events =
        vec![payment("subscription.payment_succeeded", start - SECOND, 0), term("activated", start, start, "active")];
    match scenario {
        Scenario::Trial | Scenario::Pause | Scenario::Chargeback => return None,
        Scenario::OneTime => events = vec![payment("order.completed", end, 0)],
        Scenario::Checkout => {}
        Scenario::Renewal => events
            .extend([payment("subscription.payment_succeeded", end - SECOND, 1), term("renewed", end, end, "active")]),
        Scenario::Dunning => events.push(term("past_due", end, start, "past_due")),
        Scenario::Cancel => {
            events.extend([term("canceling", end - DAY, start, "canceling"), term("canceled", end, start, "canceled")]);
        }
        Scenario::Refund => {
            let data =
                json!({ "paymentId": buyer.id("PAY", 0), "refundedAmount": amount, "originalChargedAmount": amount });
            events.push(event("refund.succeeded", buyer.id("REF", 0), end, data));
        }
    }
    Some(events)
}
