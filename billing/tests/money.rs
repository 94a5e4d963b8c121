use paidup_billing::Money;

#[test]
fn amounts_are_shown_in_their_currencys_decimals() {
    for (amount, shown) in
        [(2905, "29.05 USD"), (-5, "-0.05 EUR"), (4500, "4500 JPY"), (1, "1 KRW"), (1, "1 CLP"), (1, "1 VND")]
    {
        assert_eq!(Money { amount, currency: shown[shown.len() - 3..].into() }.to_string(), shown);
    }
}

#[test]
fn whole_units_are_read_exactly() {
    for (text, currency, amount) in [
        ("29.00", "USD", 2900),
        ("19.99", "USD", 1999),
        ("29", "USD", 2900),
        ("0.5", "EUR", 50),
        ("4500.00", "JPY", 4500),
    ] {
        assert_eq!(Money::from_decimal(text, currency).unwrap().amount, amount, "{text}");
    }
}

#[test]
fn what_is_no_amount_is_not_guessed_at() {
    for text in ["", "free", "1,000.00", "1.2.3", "1e3", "99999999999999999999"] {
        assert_eq!(Money::from_decimal(text, "USD"), None, "{text}");
    }
}
