-- The tables with common names have a prefix, as an installation may share its schema with the seller's app.

-- Open checkouts, by a hash of the request. `transaction_id` is null while a node is asking Paddle for one.
create table paidup_checkouts (
    request text primary key,
    claim text not null,
    created_at bigint not null,
    transaction_id text,
    url text
);

-- `noted_seqs` counts the log numbers whose writers also wrote `paidup_changes`. A node of format 1 doesn't.
alter table counters add column noted_seqs bigint not null default 0;
update counters set noted_seqs = last_seq;
-- The log number of the catalog's last change.
alter table counters add column catalog_seq bigint not null default 0;
-- Raised by whatever else outdates a cache, such as a revoked key.
alter table counters add column cache_version bigint not null default 0;
-- A hash of the version and settings that events are to be read with.
alter table counters add column reading bigint not null default 0;
alter table counters add column erasures bigint not null default 0;

-- Set on an event that was read another way. It is the default, as a node of format 1 doesn't know the column.
alter table paddle_webhook_events add column stale bigint not null default 1;
create index events_stale on paddle_webhook_events (event_id) where stale = 1;
create index events_manual on paddle_webhook_events (subject) where provider = 'manual';

create table paidup_plans (
    app_key text not null,
    plan_key text not null,
    entry text not null,
    primary key (app_key, plan_key)
);

-- The names that each transaction touched, as packed hashes. The projector and the caches follow it.
create table paidup_changes (
    seq bigint primary key,
    is_history bigint not null,
    subjects bytea not null,
    sources bytea not null
);

-- The names of erased people. `customer_id` is kept until a customer who came back has been read from Paddle again.
create table paidup_erasures (
    name bigint primary key,
    person bigint not null,
    erased_at bigint not null,
    lifted_at bigint,
    customer_id text
);
create index erasures_by_person on paidup_erasures (person);
create index erasures_to_refresh on paidup_erasures (name) where lifted_at is not null and customer_id is not null;

-- Each account's current answer, by the hash of its name. Text is kept as UTF-8 bytes, which any database can hold.
-- An account that has nothing left has a `class` of 0.
create table paidup_standings (
    id bigint primary key,
    class bigint not null,
    version bigint not null,
    digest bigint not null,
    content bigint not null,
    flags bigint not null,
    flagged_at bigint,
    recheck_at bigint,
    sort_key bytea not null,
    account bytea not null,
    search bytea not null
);
create index standings_in_order on paidup_standings (sort_key, id);
create index standings_by_class on paidup_standings (class);
create index standings_due on paidup_standings (recheck_at) where recheck_at is not null;
create index standings_flagged on paidup_standings (flagged_at) where flagged_at is not null;

create table standing_documents (
    id bigint primary key,
    document bytea not null
);

-- Accounts that every filter treats alike share a class, so that counts need no scan.
create table standing_classes (
    id bigint primary key,
    total bigint not null,
    description bytea not null
);

-- When an account's access to an app ends. `app` is the hash of its key.
create table standing_ends (
    id bigint not null,
    app bigint not null,
    ends_at bigint not null,
    primary key (id, app)
);
create index standing_ends_by_time on standing_ends (ends_at);

-- A finding is hidden while all its causes are here. `account` and `cause` are hashes.
create table paidup_dismissals (
    account bigint not null,
    kind text not null,
    cause bigint not null,
    primary key (account, kind, cause)
);

-- The second factor. `totp_step` is the newest 30-second step whose code was accepted, so that none works twice.
alter table users add column totp_secret bytea;
alter table users add column totp_step bigint not null default 0;

-- The secret that this session was shown and has yet to confirm.
alter table sessions add column totp_offered bytea;

create table paidup_recovery_codes (
    user_id text not null,
    code_hash text not null,
    primary key (user_id, code_hash)
);

-- `old_secret` signs beside `secret` until `old_secret_until`.
alter table channels add column app_key text;
alter table channels add column old_secret text;
alter table channels add column old_secret_until bigint;

-- Two statuses are never shown. An `unrouted` message is for one app's channel, and its event's app is yet to be found.
-- A `missed` one came up while its channel was disabled.
create index messages_unrouted on messages (next_attempt_at, id) where status = 'unrouted';
create index messages_missed on messages (channel_id) where status = 'missed';
create index messages_by_event on messages (event_key) where event_key is not null;
