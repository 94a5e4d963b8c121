//! The rules, from a provider's payload to the answer.

mod adjustments;
mod app_states;
mod change_properties;
mod changes;
mod findings;
mod fixtures;
mod grants;
mod invoices;
mod keeps;
mod lines;
mod ownership;
mod paddle_payloads;
mod paddle_signatures;
mod passes;
mod periods;
mod plans;
mod prices;
mod properties;
mod purchases;
mod redaction;
mod sales;
mod schedules;
mod shop;
mod subscriptions;
mod waffo_access;
mod waffo_signatures;
