crate::named_enum! {
    pub enum Scenario {
        Checkout = "checkout",
        Trial = "trial",
        Renewal = "renewal",
        Dunning = "dunning",
        Pause = "pause",
        Cancel = "cancel",
        Refund = "refund",
        Chargeback = "chargeback",
        OneTime = "one-time",
    }
}
