-- `old_secret` signs beside `secret` until `old_secret_until`.
alter table channels add column app_key text;
alter table channels add column old_secret text;
alter table channels add column old_secret_until integer;

-- Two statuses are never shown. An `unrouted` message is for one app's channel, and its event's app is yet to be found.
-- A `missed` one came up while its channel was disabled.
create index messages_unrouted on messages (next_attempt_at, id) where status = 'unrouted';
create index messages_missed on messages (channel_id) where status = 'missed';
create index messages_by_event on messages (event_key) where event_key is not null;
