-- The tables with common names have a prefix, as an installation may share its schema with the seller's app.

-- Open checkouts, by a hash of the request. `transaction_id` is null while a node is asking Paddle for one.
create table paidup_checkouts (
    request text primary key,
    claim text not null,
    created_at integer not null,
    transaction_id text,
    url text
) strict;

-- `noted_seqs` counts the log numbers whose writers also wrote `paidup_changes`. A node of format 1 doesn't.
alter table counters add column noted_seqs integer not null default 0;
update counters set noted_seqs = last_seq;
-- The log number of the catalog's last change.
alter table counters add column catalog_seq integer not null default 0;
-- Raised by whatever else outdates a cache, such as a revoked key.
alter table counters add column cache_version integer not null default 0;
-- A hash of the version and settings that events are to be read with.
alter table counters add column reading integer not null default 0;
alter table counters add column erasures integer not null default 0;

-- Set on an event that was read another way. It is the default, as a node of format 1 doesn't know the column.
alter table paddle_webhook_events add column stale integer not null default 1;
create index events_stale on paddle_webhook_events (event_id) where stale = 1;
create index events_manual on paddle_webhook_events (subject) where provider = 'manual';

create table paidup_plans (
    app_key text not null,
    plan_key text not null,
    entry text not null,
    primary key (app_key, plan_key)
) strict;

-- The names that each transaction touched, as packed hashes. The projector and the caches follow it.
create table paidup_changes (
    seq integer primary key,
    is_history integer not null,
    subjects blob not null,
    sources blob not null
) strict;

-- The names of erased people. `customer_id` is kept until a customer who came back has been read from Paddle again.
create table paidup_erasures (
    name integer primary key,
    person integer not null,
    erased_at integer not null,
    lifted_at integer,
    customer_id text
) strict;
create index erasures_by_person on paidup_erasures (person);
create index erasures_to_refresh on paidup_erasures (name) where lifted_at is not null and customer_id is not null;

-- Each account's current answer, by the hash of its name. Text is kept as UTF-8 bytes, which any database can hold.
-- An account that has nothing left has a `class` of 0.
create table paidup_standings (
    id integer primary key,
    class integer not null,
    version integer not null,
    digest integer not null,
    content integer not null,
    flags integer not null,
    flagged_at integer,
    recheck_at integer,
    sort_key blob not null,
    account blob not null,
    search blob not null
) strict;
create index standings_in_order on paidup_standings (sort_key, id);
create index standings_by_class on paidup_standings (class);
create index standings_due on paidup_standings (recheck_at) where recheck_at is not null;
create index standings_flagged on paidup_standings (flagged_at) where flagged_at is not null;

create table standing_documents (
    id integer primary key,
    document blob not null
) strict;

-- Accounts that every filter treats alike share a class, so that counts need no scan.
create table standing_classes (
    id integer primary key,
    total integer not null,
    description blob not null
) strict;

-- When an account's access to an app ends. `app` is the hash of its key.
create table standing_ends (
    id integer not null,
    app integer not null,
    ends_at integer not null,
    primary key (id, app)
) strict, without rowid;
create index standing_ends_by_time on standing_ends (ends_at);

-- A finding is hidden while all its causes are here. `account` and `cause` are hashes.
create table paidup_dismissals (
    account integer not null,
    kind text not null,
    cause integer not null,
    primary key (account, kind, cause)
) strict, without rowid;

-- The second factor. `totp_step` is the newest 30-second step whose code was accepted, so that none works twice.
alter table users add column totp_secret blob;
alter table users add column totp_step integer not null default 0;

-- The secret that this session was shown and has yet to confirm.
alter table sessions add column totp_offered blob;

create table paidup_recovery_codes (
    user_id text not null,
    code_hash text not null,
    primary key (user_id, code_hash)
) strict;

-- `old_secret` signs beside `secret` until `old_secret_until`.
alter table channels add column app_key text;
alter table channels add column old_secret text;
alter table channels add column old_secret_until integer;

-- Two statuses are never shown. An `unrouted` message is for one app's channel, and its event's app is yet to be found.
-- A `missed` one came up while its channel was disabled.
create index messages_unrouted on messages (next_attempt_at, id) where status = 'unrouted';
create index messages_missed on messages (channel_id) where status = 'missed';
create index messages_by_event on messages (event_key) where event_key is not null;
