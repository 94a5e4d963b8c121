-- Times are microseconds since 1970 in UTC, and flags are 0 or 1, so that both engines share every query.

-- The ledger: the only truth. `subject`, `fact` and `processing_error` are derived from `body`, which is zstd.
-- The tuple target keeps PostgreSQL from compressing it again, or moving it out of its row.
create table paddle_webhook_events (
    event_id text collate "C" primary key,
    provider text not null,
    event_type text,
    received_at bigint not null,
    subject bigint not null,
    test bigint not null,
    erased bigint not null,
    processing_error text,
    fact bytea,
    body bytea not null
) with (toast_tuple_target = 8160);
create index events_by_subject on paddle_webhook_events (subject);
create index events_failed on paddle_webhook_events (event_id) where processing_error is not null;

-- Leads from the hash of an org, email or id to subjects that may belong to it.
create table edges (
    source bigint not null,
    target bigint not null,
    primary key (source, target)
);

create table paddle_webhook_ingress_logs (
    seq bigint primary key,
    received_at bigint not null,
    occurred_at bigint,
    http_status bigint not null,
    handling_micros bigint not null,
    duplicate bigint not null,
    test bigint not null,
    search text not null,
    id text not null,
    provider text not null,
    route text not null,
    signature_status text not null,
    handler text collate "C" not null,
    event_key text collate "C",
    event_id text,
    event_type text collate "C",
    notification_id text,
    scope text,
    origin text,
    org_id text,
    source_tenant_id text,
    app_key text,
    customer_id text,
    subscription_id text,
    transaction_id text,
    error text,
    processing_error text,
    diagnosis text,
    rescued_as text,
    sender_address text
);
create index log_by_time on paddle_webhook_ingress_logs (received_at, seq);
create index log_by_handler on paddle_webhook_ingress_logs (handler, received_at, seq);
create index log_by_type on paddle_webhook_ingress_logs (event_type, received_at, seq);
create index log_errors on paddle_webhook_ingress_logs (received_at, seq) where error is not null;
create index log_other_providers on paddle_webhook_ingress_logs (received_at, seq) where provider <> 'paddle';
create index log_failed on paddle_webhook_ingress_logs (event_key) where processing_error is not null;

-- Counts of log rows. An `event_type` of '' stands for every type, and an `hour` of -1 for all time.
create table log_totals (
    event_type text collate "C" not null,
    hour bigint not null,
    provider text not null,
    signature_status text not null,
    handler text not null,
    has_error bigint not null,
    total bigint not null,
    primary key (event_type, hour, provider, signature_status, handler, has_error)
);
create index totals_valid_types on log_totals (event_type) where hour = -1 and signature_status = 'valid';

-- Bloom filters over the log's `search` column.
create table log_search (
    id bigint primary key,
    bits bytea not null
);

-- Rejected bodies, kept for rescue. They outlive their log rows.
create table held_bodies (
    seq bigint primary key,
    received_at bigint not null,
    size bigint not null,
    provider text not null,
    address text not null,
    diagnosis text,
    header text not null,
    body bytea not null
);
create index held_by_address on held_bodies (address, seq, size);
create index held_by_time on held_bodies (received_at, provider, diagnosis);

-- One row. Every transaction that changes the log or queues a message locks it first.
create table counters (
    last_seq bigint not null,
    channels_version bigint not null,
    rejected_streak bigint not null,
    held_bytes bigint not null,
    access_version bigint not null
);
insert into counters values (0, 0, 0, 0, 0);

create table state (
    name text primary key,
    value text not null
);

create table apps (
    app_key text primary key,
    source_tenant_id text unique,
    entry text not null
);

create table orgs (
    org_id text primary key,
    name text
);

create table org_admins (
    org_id text not null,
    email text not null,
    primary key (org_id, email)
);
create index org_admins_by_email on org_admins (email);

create table links (
    id text primary key,
    subject bigint not null,
    org_id text not null,
    app_key text
);
create index links_by_subject on links (subject);

create table users (
    id text primary key,
    email text not null unique,
    role text not null,
    password_hash text not null,
    created_at bigint not null
);

create table sessions (
    token_hash text primary key,
    user_id text not null,
    expires_at bigint not null
);

create table api_keys (
    id text primary key,
    key_hash text not null unique,
    name text not null,
    scope text not null,
    hint text not null,
    created_at bigint not null
);

create table audit (
    id text collate "C" primary key,
    at bigint not null,
    actor text not null,
    action text not null,
    target text not null,
    detail text
);

create table channels (
    id text collate "C" primary key,
    name text,
    kind text not null,
    url text not null,
    events text not null,
    environment text not null,
    chat_id text,
    secret text,
    enabled bigint not null,
    disabled_reason text,
    not_before bigint not null,
    created_at bigint not null
);

-- The outbox. A message about a ledger event names it in `event_key`; any other carries its `data`.
create table messages (
    id text collate "C" primary key,
    channel_id text not null,
    event_type text not null,
    event_key text,
    data text,
    is_sample bigint not null,
    status text not null,
    attempts bigint not null,
    failures bigint not null,
    next_attempt_at bigint,
    created_at bigint not null
);
create index messages_by_channel on messages (channel_id, id);
create index messages_due on messages (channel_id, next_attempt_at, id) where status = 'pending';
create index messages_failed on messages (channel_id) where status = 'failed';
create index messages_by_time on messages (created_at);

create table attempts (
    message_id text collate "C" not null,
    attempted_at bigint not null,
    http_status bigint,
    response_body text,
    error text,
    millis bigint not null
);
create index attempts_by_message on attempts (message_id);

create table incidents (
    name text primary key,
    last_failure_at bigint not null
);

-- Subjects whose access may have changed, and what was last known of each subscription or purchase.
create table access_pending (
    seq bigint primary key,
    subject bigint not null,
    quiet bigint not null
);
create index access_pending_by_subject on access_pending (subject);

create table access_known (
    subject bigint primary key,
    digest bigint not null,
    account text not null,
    recheck_at bigint
);
create index access_known_due on access_known (recheck_at) where recheck_at is not null;

create table sync_runs (
    id text collate "C" primary key,
    started_at bigint not null,
    alive_at bigint not null,
    finished_at bigint,
    is_full bigint not null,
    examined bigint not null,
    recovered bigint not null,
    error text
);
