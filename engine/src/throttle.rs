//! Counts per key and window of time, in bounded memory.

use std::{
    collections::HashMap,
    net::{IpAddr, Ipv6Addr},
    sync::{Mutex, MutexGuard, PoisonError},
};

use billing::Time;

const MAX_KEYS: usize = 10_000;
/// While the table is full, every further key is counted under this one.
const EVERYONE_ELSE: &str = "";

pub(crate) struct Throttle<T = ()> {
    span: i64,
    table: Mutex<Table<T>>,
}

struct Table<T> {
    windows: HashMap<String, Window<T>>,
    swept_at: Time,
}

/// Opens at a key's first hit.
#[derive(Default)]
pub(crate) struct Window<T> {
    opened_at: Time,
    pub hits: u32,
    pub note: T,
}

impl<T: Default> Throttle<T> {
    pub fn new(span: i64) -> Self {
        Self { span, table: Mutex::new(Table { windows: HashMap::new(), swept_at: Time::default() }) }
    }

    /// Counts a hit, and shows its window to `look`.
    pub fn hit<R>(&self, key: &str, now: Time, look: impl FnOnce(&mut Window<T>) -> R) -> R {
        let mut table = self.lock();
        if now - table.swept_at >= self.span {
            table.windows.retain(|_, window| now - window.opened_at < self.span);
            table.swept_at = now;
        }
        let has_room = table.windows.len() < MAX_KEYS || table.windows.contains_key(key);
        let window = table.windows.entry(if has_room { key } else { EVERYONE_ELSE }.to_owned()).or_default();
        if now - window.opened_at >= self.span {
            *window = Window { opened_at: now, ..Window::default() };
        }
        window.hits = window.hits.saturating_add(1);
        look(window)
    }

    /// Takes back one hit.
    pub fn forgive(&self, key: &str) {
        if let Some(window) = self.lock().windows.get_mut(key) {
            window.hits = window.hits.saturating_sub(1);
        }
    }

    fn lock(&self) -> MutexGuard<'_, Table<T>> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One sender: an IPv4 address, or the /64 that an IPv6 user can pick addresses from at will.
pub fn sender(address: IpAddr) -> String {
    match address.to_canonical() {
        IpAddr::V6(address) => format!("{}/64", Ipv6Addr::from_bits(address.to_bits() >> 64 << 64)),
        address => address.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use billing::MINUTE;

    use super::*;

    #[test]
    fn memory_is_bounded_and_windows_end() {
        let (throttle, start) = (Throttle::<()>::new(MINUTE), Time::from_micros(MINUTE));
        let hits = |key: usize, now| throttle.hit(&key.to_string(), now, |window| window.hits);
        assert_eq!((0..MAX_KEYS + 50).map(|key| hits(key, start)).max(), Some(50));
        assert_eq!(throttle.lock().windows.len(), MAX_KEYS + 1);
        assert_eq!(hits(0, start + (MINUTE - 1)), 2);
        assert_eq!(hits(0, start + MINUTE), 1);
        assert_eq!(throttle.lock().windows.len(), 1);
    }

    #[test]
    fn an_ipv6_network_is_one_sender() {
        let of = |text: &str| sender(text.parse().unwrap());
        assert_eq!(of("2001:db8::1"), of("2001:db8::ffff:2"));
        assert_ne!(of("2001:db8::1"), of("2001:db8:0:1::1"));
        assert_eq!(of("::ffff:192.0.2.1"), "192.0.2.1");
    }
}
