SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public._sqlx_migrations (
    version bigint NOT NULL,
    description text NOT NULL,
    installed_on timestamp with time zone DEFAULT now() NOT NULL,
    success boolean NOT NULL,
    checksum bytea NOT NULL,
    execution_time bigint NOT NULL
);
CREATE TABLE public.access_known (
    subject bigint NOT NULL,
    digest bigint NOT NULL,
    account text NOT NULL,
    recheck_at bigint
);
CREATE TABLE public.access_pending (
    seq bigint NOT NULL,
    subject bigint NOT NULL,
    quiet bigint NOT NULL
);
CREATE TABLE public.api_keys (
    id text NOT NULL,
    key_hash text NOT NULL,
    name text NOT NULL,
    scope text NOT NULL,
    hint text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.apps (
    app_key text NOT NULL,
    source_tenant_id text,
    entry text NOT NULL
);
CREATE TABLE public.attempts (
    message_id text NOT NULL COLLATE pg_catalog."C",
    attempted_at bigint NOT NULL,
    http_status bigint,
    response_body text,
    error text,
    millis bigint NOT NULL
);
CREATE TABLE public.audit (
    id text NOT NULL COLLATE pg_catalog."C",
    at bigint NOT NULL,
    actor text NOT NULL,
    action text NOT NULL,
    target text NOT NULL,
    detail text
);
CREATE TABLE public.channels (
    id text NOT NULL COLLATE pg_catalog."C",
    name text,
    kind text NOT NULL,
    url text NOT NULL,
    events text NOT NULL,
    environment text NOT NULL,
    chat_id text,
    secret text,
    enabled bigint NOT NULL,
    disabled_reason text,
    not_before bigint NOT NULL,
    created_at bigint NOT NULL,
    app_key text,
    old_secret text,
    old_secret_until bigint
);
CREATE TABLE public.counters (
    last_seq bigint NOT NULL,
    channels_version bigint NOT NULL,
    rejected_streak bigint NOT NULL,
    held_bytes bigint NOT NULL,
    access_version bigint NOT NULL,
    noted_seqs bigint DEFAULT 0 NOT NULL,
    catalog_seq bigint DEFAULT 0 NOT NULL,
    cache_version bigint DEFAULT 0 NOT NULL,
    reading bigint DEFAULT 0 NOT NULL,
    erasures bigint DEFAULT 0 NOT NULL,
    version_floor bigint DEFAULT 0 NOT NULL,
    CONSTRAINT paidup_refuses_format_1 CHECK ((last_seq = noted_seqs))
);
CREATE TABLE public.edges (
    source bigint NOT NULL,
    target bigint NOT NULL
);
CREATE TABLE public.held_bodies (
    seq bigint NOT NULL,
    received_at bigint NOT NULL,
    size bigint NOT NULL,
    provider text NOT NULL,
    address text NOT NULL,
    diagnosis text,
    header text NOT NULL,
    body bytea NOT NULL
);
CREATE TABLE public.incidents (
    name text NOT NULL,
    last_failure_at bigint NOT NULL
);
CREATE TABLE public.links (
    id text NOT NULL,
    subject bigint NOT NULL,
    org_id text NOT NULL,
    app_key text
);
CREATE TABLE public.log_search (
    id bigint NOT NULL,
    bits bytea NOT NULL
);
CREATE TABLE public.log_totals (
    event_type text NOT NULL COLLATE pg_catalog."C",
    hour bigint NOT NULL,
    provider text NOT NULL,
    signature_status text NOT NULL,
    handler text NOT NULL,
    has_error bigint NOT NULL,
    total bigint NOT NULL
);
CREATE TABLE public.messages (
    id text NOT NULL COLLATE pg_catalog."C",
    channel_id text NOT NULL,
    event_type text NOT NULL,
    event_key text,
    data text,
    is_sample bigint NOT NULL,
    status text NOT NULL,
    attempts bigint NOT NULL,
    failures bigint NOT NULL,
    next_attempt_at bigint,
    created_at bigint NOT NULL,
    priority bigint DEFAULT 2 NOT NULL
);
CREATE TABLE public.org_admins (
    org_id text NOT NULL,
    email text NOT NULL
);
CREATE TABLE public.orgs (
    org_id text NOT NULL,
    name text
);
CREATE TABLE public.paddle_webhook_events (
    event_id text NOT NULL COLLATE pg_catalog."C",
    provider text NOT NULL,
    event_type text,
    received_at bigint NOT NULL,
    subject bigint NOT NULL,
    test bigint NOT NULL,
    erased bigint NOT NULL,
    processing_error text,
    fact bytea,
    body bytea NOT NULL,
    stale bigint DEFAULT 1 NOT NULL,
    error_dismissed bigint DEFAULT 0 NOT NULL,
    buyer bytea
)
WITH (toast_tuple_target='8160');
CREATE TABLE public.paddle_webhook_ingress_logs (
    seq bigint NOT NULL,
    received_at bigint NOT NULL,
    occurred_at bigint,
    http_status bigint NOT NULL,
    handling_micros bigint NOT NULL,
    duplicate bigint NOT NULL,
    test bigint NOT NULL,
    search text NOT NULL,
    id text NOT NULL,
    provider text NOT NULL,
    route text NOT NULL,
    signature_status text NOT NULL,
    handler text NOT NULL COLLATE pg_catalog."C",
    event_key text COLLATE pg_catalog."C",
    event_id text,
    event_type text COLLATE pg_catalog."C",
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
CREATE TABLE public.paidup_changes (
    seq bigint NOT NULL,
    is_history bigint NOT NULL,
    subjects bytea NOT NULL,
    sources bytea NOT NULL,
    nonce bigint DEFAULT 0 NOT NULL,
    is_import bigint DEFAULT 0 NOT NULL,
    created_at bigint
);
CREATE TABLE public.paidup_checkouts (
    request text NOT NULL,
    claim text NOT NULL,
    created_at bigint NOT NULL,
    transaction_id text,
    url text
);
CREATE TABLE public.paidup_credential_uses (
    name text NOT NULL,
    used_at bigint NOT NULL
);
CREATE TABLE public.paidup_dismissals (
    account bigint NOT NULL,
    kind text NOT NULL,
    cause bigint NOT NULL,
    audit_id text
);
CREATE TABLE public.paidup_emulator (
    name text NOT NULL,
    kind text NOT NULL,
    id bytea NOT NULL,
    record bytea NOT NULL
);
CREATE TABLE public.paidup_erasures (
    name bigint NOT NULL,
    person bigint NOT NULL,
    erased_at bigint NOT NULL,
    lifted_at bigint,
    customer_id text
);
CREATE TABLE public.paidup_leases (
    name text NOT NULL,
    holder text NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.paidup_plans (
    app_key text NOT NULL,
    plan_key text NOT NULL,
    entry text NOT NULL
);
CREATE TABLE public.paidup_recovery_codes (
    user_id text NOT NULL,
    code_hash text NOT NULL
);
CREATE TABLE public.paidup_standings (
    id bigint NOT NULL,
    class bigint NOT NULL,
    version bigint NOT NULL,
    digest bigint NOT NULL,
    content bigint NOT NULL,
    flags bigint NOT NULL,
    flagged_at bigint,
    recheck_at bigint,
    sort_key bytea NOT NULL,
    account bytea NOT NULL,
    search bytea NOT NULL,
    history_run bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.paidup_subscriptions (
    name bytea NOT NULL,
    account bigint NOT NULL,
    status text NOT NULL,
    is_invoiced bigint NOT NULL,
    renews_at bigint,
    labels bytea NOT NULL,
    buyer bytea,
    document bytea NOT NULL
);
CREATE TABLE public.paidup_trial_notices (
    name text NOT NULL,
    ends_at bigint NOT NULL
);
CREATE TABLE public.sessions (
    token_hash text NOT NULL,
    user_id text NOT NULL,
    expires_at bigint NOT NULL,
    totp_offered bytea
);
CREATE TABLE public.standing_classes (
    id bigint NOT NULL,
    total bigint NOT NULL,
    description bytea NOT NULL
);
CREATE TABLE public.standing_documents (
    id bigint NOT NULL,
    document bytea NOT NULL
);
CREATE TABLE public.standing_ends (
    id bigint NOT NULL,
    app bigint NOT NULL,
    ends_at bigint NOT NULL
);
CREATE TABLE public.state (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.sync_runs (
    id text NOT NULL COLLATE pg_catalog."C",
    started_at bigint NOT NULL,
    alive_at bigint NOT NULL,
    finished_at bigint,
    is_full bigint NOT NULL,
    examined bigint NOT NULL,
    recovered bigint NOT NULL,
    error text
);
CREATE TABLE public.users (
    id text NOT NULL,
    email text NOT NULL,
    role text NOT NULL,
    password_hash text NOT NULL,
    created_at bigint NOT NULL,
    totp_secret bytea,
    totp_step bigint DEFAULT 0 NOT NULL
);
INSERT INTO public._sqlx_migrations VALUES (1, 'start', '2027-01-02 08:35:01.734243+00', true, '\xbb42a8f05fbd3f65d18fd75825102bb3e9845715b47dea612c453b3684417ca6592f880d722aa34ed97f35e929d2703d', 29102786);
INSERT INTO public._sqlx_migrations VALUES (2, 'accounts', '2027-01-02 08:35:01.734243+00', true, '\x994f7418b3da09556f0601ebb50019d23e4b358e79ec5cae39499f3d29ccdc5a84506615917d516abe8ab69c601bf59b', 16585265);
INSERT INTO public._sqlx_migrations VALUES (3, 'providers', '2027-01-02 08:35:01.734243+00', true, '\x527b1dd5f98687fbc95c0d43f07894ec73c72e8981983140e8d646926638747f40a171813efec4c2481cbdf9f013a4f4', 10077424);
INSERT INTO public.api_keys VALUES ('01a2d589-b751-7186-a2b4-ff09d7790429', '30ba29727badf3bb6be01dc4d866e6d3a7793ff71b091b22273cf1e929db8ee1', 'stored', 'read', '6789', 1798878902097654);
INSERT INTO public.api_keys VALUES ('01a2d589-bc0e-70cd-bb8f-0f6c8418da0e', '29460a16d4a943fc454ad666931a1122ff307fbbe8d03e8b3a1a758aae52c568', 'bills', 'billing', '6789', 1798878903311353);
INSERT INTO public.apps VALUES ('notes', NULL, '{"app_key":"notes","downgrades":"at_once","name":null,"price_ids":[],"product_ids":[],"source_tenant_id":null}');
INSERT INTO public.apps VALUES ('teams', 'tenant_teams', '{"app_key":"teams","downgrades":"at_once","name":null,"price_ids":["pri_teams","pri_yearly"],"product_ids":[],"source_tenant_id":"tenant_teams"}');
INSERT INTO public.attempts VALUES ('01a2d589-b79a-77a1-a3b4-6485f1588da3', 1798878902230787, 200, '{"code":0,"ok":true}', NULL, 1);
INSERT INTO public.audit VALUES ('01a2d589-b65e-7028-92a3-98080e48ce98', 1798878901854763, 'command line', 'user.add', 'admin@paidup.local', 'superadmin');
INSERT INTO public.audit VALUES ('01a2d589-b6c3-77ff-960a-162ed5d3b538', 1798878901955663, 'X-Admin-Secret', 'app.put', 'teams', 'app key: teams; downgrades: at_once; price ids: pri_teams, pri_yearly; source tenant id: tenant_teams');
INSERT INTO public.audit VALUES ('01a2d589-b6cc-7192-8302-58a8728b50b8', 1798878901964714, 'X-Admin-Secret', 'org.put', 'org_ada', 'admin emails: ada@example.com; org id: org_ada');
INSERT INTO public.audit VALUES ('01a2d589-b6ee-7290-ace2-8f7ba1af269e', 1798878901998388, 'X-Admin-Secret', 'user.add', 'ada@example.com', 'member');
INSERT INTO public.audit VALUES ('01a2d589-b752-7719-bd89-469de23ac396', 1798878902098424, 'command line', 'key.create', 'stored', 'read');
INSERT INTO public.audit VALUES ('01a2d589-b766-7218-9193-f9680b8ff9ec', 1798878902118847, 'X-Admin-Secret', 'link.put', 'sub_bob', 'org id: org_linked');
INSERT INTO public.audit VALUES ('01a2d589-b76f-766a-bb31-5854561c70e1', 1798878902127752, 'X-Admin-Secret', 'channel.add', 'http at 127.0.0.1', 'environment: prod; events: adjustment.*');
INSERT INTO public.audit VALUES ('01a2d589-b7fd-75d7-9e13-e842cd3e3efd', 1798878902269791, 'X-Admin-Secret', 'app.put', 'notes', 'app key: notes; downgrades: at_once');
INSERT INTO public.audit VALUES ('01a2d589-b809-7458-9fea-f1f6bd065758', 1798878902281987, 'X-Admin-Secret', 'plan.put', 'notes/pro', 'features: sso; kind: paid; limits: pages unlimited; per unit: seats 2; plan key: pro; rank: 0');
INSERT INTO public.audit VALUES ('01a2d589-b815-72f3-847b-ea4cc473ad94', 1798878902293633, 'X-Admin-Secret', 'grant.put', 'kept', 'holder: org_fay; app: notes; lasts: without an end; plan: pro; quantity: 3; stacks: true');
INSERT INTO public.audit VALUES ('01a2d589-b81d-71b5-956a-b5b067003bf2', 1798878902301816, 'X-Admin-Secret', 'grant.put', 'revoked', 'holder: org_fay; app: notes; lasts: without an end; plan: pro; quantity: 3; stacks: true');
INSERT INTO public.audit VALUES ('01a2d589-b824-757c-9981-918457006fab', 1798878902308996, 'X-Admin-Secret', 'grant.revoke', 'revoked', 'holder: org_fay; app was notes; lasts was without an end; plan was pro; quantity was 3; stacks was true');
INSERT INTO public.audit VALUES ('01a2d589-b846-778b-bd88-80a958473148', 1798878902342062, 'X-Admin-Secret', 'customer.erase', 'ctm_bob', '1 events');
INSERT INTO public.audit VALUES ('01a2d589-b84c-71cd-8f5c-d9bb29e79f1c', 1798878902348237, 'X-Admin-Secret', 'finding.dismiss', 'sub_cy', 'no_owner');
INSERT INTO public.audit VALUES ('01a2d589-b900-70a6-ae2c-91b9291e0bb3', 1798878902528778, 'X-Admin-Secret', 'user.add', 'help@example.com', 'support');
INSERT INTO public.audit VALUES ('01a2d589-b91e-7166-8153-ab66655557bc', 1798878902558432, 'help@example.com', 'user.sign_in', 'help@example.com', 'from 127.0.0.1');
INSERT INTO public.audit VALUES ('01a2d589-b951-705b-834b-0c50ca18bf3b', 1798878902609037, 'help@example.com', 'user.totp_add', 'help@example.com', NULL);
INSERT INTO public.audit VALUES ('01a2d589-bb5b-736a-945b-8acb5ff70239', 1798878903131216, 'X-Admin-Secret', 'sync.run', 'events', NULL);
INSERT INTO public.audit VALUES ('01a2d589-bbb9-720d-bc9d-8830fc7db105', 1798878903225249, 'X-Admin-Secret', 'plan.put', 'teams/pro', 'kind: paid; limits: seats 5; plan key: pro; price ids: pri_teams; rank: 0');
INSERT INTO public.audit VALUES ('01a2d589-bbca-7772-9084-0a5c6194b5e4', 1798878903242795, 'X-Admin-Secret', 'grant.put', 'terms', 'holder: org_gus; app: teams; lasts: without an end; quantity: 1; stacks: true; terms: audit, 50 seats; while paid: true');
INSERT INTO public.audit VALUES ('01a2d589-bc0f-7267-b1f4-02445404b58b', 1798878903311856, 'command line', 'key.create', 'bills', 'billing');
INSERT INTO public.channels VALUES ('01a2d589-b76e-72e5-9292-b9396547bfe4', NULL, 'http', 'http://127.0.0.1:41485/', 'adjustment.*', 'prod', NULL, 'whsec_b2YgdGhlIHN0b3JlZCBmb3JtYXRzIG9ubHk=', 1, NULL, 0, 1798878902126701, NULL, NULL, NULL);
INSERT INTO public.counters VALUES (27, 218742560609786, 0, 1728, 63189308, 27, 26, 176378204686680, 2565253179544453440, 3, 0);
INSERT INTO public.edges VALUES (1333271323788306702, -7575095260625120756);
INSERT INTO public.edges VALUES (-7814424036414120607, -1491145649328363931);
INSERT INTO public.edges VALUES (8501968490077831550, -1491145649328363931);
INSERT INTO public.edges VALUES (-7250052530763741080, 8501968490077831550);
INSERT INTO public.edges VALUES (-8994928794385646686, -7575095260625120756);
INSERT INTO public.edges VALUES (-7650293775854851551, -7575095260625120756);
INSERT INTO public.edges VALUES (123765330571960827, 6439277104734387738);
INSERT INTO public.edges VALUES (600303192670628029, 1297921350760747211);
INSERT INTO public.edges VALUES (3567976936536685573, 1297921350760747211);
INSERT INTO public.edges VALUES (6540362825892261591, 3858654140568588775);
INSERT INTO public.edges VALUES (6540362825892261591, 6315403473478144183);
INSERT INTO public.edges VALUES (-6810522264360635957, -3705919658860339473);
INSERT INTO public.edges VALUES (-3943306729285661937, 8602066462411116011);
INSERT INTO public.edges VALUES (3409420942130010115, -3705919658860339473);
INSERT INTO public.edges VALUES (3409420942130010115, 8602066462411116011);
INSERT INTO public.edges VALUES (-3130992223228144158, 4346621803209823701);
INSERT INTO public.edges VALUES (8339509531435422561, 4346621803209823701);
INSERT INTO public.edges VALUES (-3130992223228144158, -1928281326946061985);
INSERT INTO public.edges VALUES (4346621803209823701, -1928281326946061985);
INSERT INTO public.edges VALUES (8339509531435422561, -1928281326946061985);
INSERT INTO public.edges VALUES (-5319021993324711785, -3130992223228144158);
INSERT INTO public.edges VALUES (8339509531435422561, 6445624249099104053);
INSERT INTO public.held_bodies VALUES (12, 1798878902177959, 1728, 'paddle', '127.0.0.1', 'wrong_secret', 'ts=1798878902;h1=2453bd19ab4ee166756e039dd186a15bba9e421572e917a313732e864199b323', '\x7b2264617461223a7b2263757272656e745f62696c6c696e675f706572696f64223a7b22656e64735f6174223a22323032372d30312d31325430383a33353a30322e3030305a222c227374617274735f6174223a22323032362d31322d31335430383a33353a30322e3030305a227d2c22637573746f6d5f64617461223a7b226170705f6b6579223a227465616d73222c226f72675f6964223a226f72675f657665222c2273636f7065223a226170705f656e7469746c656d656e74222c22736f757263655f74656e616e745f6964223a2274656e616e745f7465616d73227d2c22637573746f6d65725f6964223a2263746d5f657665222c226964223a227375625f657665222c226974656d73223a5b7b227072696365223a7b2262696c6c696e675f6379636c65223a7b226672657175656e6379223a312c22696e74657276616c223a226d6f6e7468227d2c226964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73227d2c227175616e74697479223a357d5d2c227363686564756c65645f6368616e6765223a6e756c6c2c22737461747573223a22616374697665222c22757064617465645f6174223a22323032362d31322d31335430383a33353a30322e3030303030305a227d2c226576656e745f6964223a226576745f7375625f6576655f393830222c226576656e745f74797065223a22737562736372697074696f6e2e75706461746564222c226e6f74696669636174696f6e5f6964223a226e74665f7375625f6576655f393830222c226f636375727265645f6174223a22323032362d31322d31335430383a33353a30322e3030303030305a227d');
INSERT INTO public.incidents VALUES ('alert.processing_failed', 1798878902161684);
INSERT INTO public.links VALUES ('sub_bob', -7575095260625120756, 'org_linked', NULL);
INSERT INTO public.log_totals VALUES ('customer.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('customer.updated', 1798876800000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('', 1798876800000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1798876800000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('transaction.completed', -1, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('transaction.completed', 1798876800000000, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO public.log_totals VALUES ('', 1798876800000000, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO public.log_totals VALUES ('adjustment.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('adjustment.updated', 1798876800000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('product.created', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('product.created', 1798876800000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('', 1798876800000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1798876800000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'waffo', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'waffo', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('', 1798876800000000, 'waffo', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('', 1798876800000000, 'waffo', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('subscription.activated', -1, 'waffo', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('subscription.activated', 1798876800000000, 'waffo', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('subscription.plan_changed', -1, 'waffo', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('subscription.plan_changed', 1798876800000000, 'waffo', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1798876800000000, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 0, 6);
INSERT INTO public.log_totals VALUES ('', 1798876800000000, 'paddle', 'valid', 'app_entitlement', 0, 6);
INSERT INTO public.log_totals VALUES ('transaction.billed', -1, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('transaction.billed', 1798876800000000, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'ignored', 0, 2);
INSERT INTO public.log_totals VALUES ('', 1798876800000000, 'paddle', 'valid', 'ignored', 0, 2);
INSERT INTO public.log_totals VALUES ('business.updated', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('business.updated', 1798876800000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.messages VALUES ('01a2d589-b79a-77a1-a3b4-6485f1588da3', '01a2d589-b76e-72e5-9292-b9396547bfe4', 'adjustment.updated', 'evt_adj_dee_999', NULL, 0, 'success', 1, 1, NULL, 1798878902169389, 2);
INSERT INTO public.org_admins VALUES ('org_ada', 'ada@example.com');
INSERT INTO public.orgs VALUES ('org_ada', NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_ada_980', 'paddle', 'subscription.updated', 1798878902136721, -1491145649328363931, 0, 0, NULL, '\x9da6706164646c65af6576745f7375625f6164615f393830b4737562736372697074696f6e2e75706461746564cf0006627fcd1f1980cf0006627fcd1f1980c2c2c2a763746d5f616461c0c096a76f72675f616461c0c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6edc0015a77375625f616461a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000664db4c5c5980c0c0c2c0c2c0c0c092a56d6f6e746801cf0006627fcd1f1980c0c0c2c0c091c0', '\x28b52ffd606f019d0a0076d640215069ab03a60ea294da48eca60385244988e2e26616ec462a6368e181a3aaaaaa013a0034003800517f1a80c3400e43a05f36fcf90142c880a0140090089001721807320610843cbd53c1c57b267d35f6d6a904b3246107d5bcef453d939e9deb4ce950d93e44a8b4be6d4ede56ab2f36f8f3e6553669d6bccab97cfabaa6f0e7b9327d319578ede750c9eda72faba09c4ba5b486016a6d12d72a14fe243401e94bb3e68c0b3f4d7b4ee36acffdb0e79a2b9a9bf2f424176f9bd9cf91be286f5cd8874874d133e9abecb9330801da10cddc58a73204ebc63f377063edd853788870e9238202a57ab1bbd89f666de772f1e7bb60adf974183b1bfe2449e4f44d702a341d002b86801f42c0d08725466d46feafd530d0a7e5e6c8c6bec25c0106b7750d8f739e775160ce010b8ed088ac819200c865aec5701e4107d251420a035e32a85653645d9c07a2836e8eda9419', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_ctm_ada_980', 'paddle', 'customer.updated', 1798878902150980, 8501968490077831550, 0, 0, NULL, '\x9da6706164646c65af6576745f63746d5f6164615f393830b0637573746f6d65722e75706461746564cf0006627fcd1f1980cf0006627fcd1f1980c2c2c2a763746d5f616461af616461406578616d706c652e636f6dc096c0c0c0c0c2c081a8437573746f6d657291a763746d5f616461', '\x28b52ffd600900050500f28a211e7025d601c851a115e493a3c14b492af64e5f7b91480ca19758beeaff10028a127721d2ef41d6ba0c610ddfcf09851dec25eef39c10f4d15150aa1956fd98e19f820b2022a11c1879a000a318523110124acfb7aac5ad2b893f6786f5eaf34b6cede5a7b5f8f2ecf4fd5c972ad7fbfc623f7770096e89d30106d0a5cf37a68edfe4b575bd09080022e629d087234625860c809267466631349f057006', 0, 0, '\x616461406578616d706c652e636f6d');
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_cy_980', 'paddle', 'subscription.updated', 1798878902159842, 6439277104734387738, 0, 0, 'This entitlement event names no owner, and no other event or link does.', '\x9da6706164646c65ae6576745f7375625f63795f393830b4737562736372697074696f6e2e75706461746564cf0006627fcd1f1980cf0006627fcd1f1980c2c2c2a663746d5f6379c0c096c0c0c0c0c2c081ac537562736372697074696f6edc0015a67375625f6379a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000664db4c5c5980c0c0c2c0c2c0c0c092a56d6f6e746801cf0006627fcd1f1980c0c0c2c0c091c0', '\x28b52ffd6024017d0900c6543c206067ab0366ddae10d75ae8366248126e231f01e0d48a1a159f1ea2510441c005360031003200067218001d57cb9f13208408084a86423aa001e4300e64042008797a2f2519ef9974f65a5ca814dc9c6b08d5bc314e3d93be7ab133013b0f36269c2e7a267db54578a6205d26db88297fbea84a5a9fce9a8adbbcc9ba6ecdab205c4f5ff854aae4b59cfad3148e5f05af852ab66eb25da8fc31680ce94bb7e6350f7e9a1761eb642fc29fcb646dab1661f345f34b9eee9612b7b9fd1ce98b72fa12cdfc5a2f6d89d68f7f4ee0d71ab6a81231e5d2470701a55a595e657f1ab6bd189c3f5fa5b5aea7cbd9abe58f7393531600274600fd1230c841095c97915f6735fcf374fc310158dad3b63094ac6b789ceb23b6b870129a9611df0bc0b93105d8748b3c101d7473d4a6cc', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_txn_dee_991', 'paddle', 'transaction.completed', 1798878902165466, 1297921350760747211, 0, 0, NULL, '\x9da6706164646c65af6576745f74786e5f6465655f393931b57472616e73616374696f6e2e636f6d706c65746564cf0006635d15603980cf0006635d15603980c2c2c2a763746d5f646565c0c096a76f72675f646565c0c0a57465616d73c2ac74656e616e745f7465616d7381ab5472616e73616374696f6edc0014a774786e5f646565c0c0a9636f6d706c65746564cf0006635d15603980c2a8436865636b6f757492cd0b54a3555344cd0b54c2909193a97072695f7465616d73a970726f5f7465616d730590cf000665b8949d7980c0c2c0c0c0c0', '\x28b52ffd60c4018d0b0046184521404dab03f63306a55c6b7146f6278d10e86305fe1999e25b6686a01a312a8ae2823f0038003b004f57d6965a16eb7b71fd34fdb261c0a15820450164ac67d259dba74e21bce70b08218003a58180648012040ec5b150101ce8787aa7629a24db38939e9dec4cd9ca945e4f95d6b039595be97ab1c19f37aba2496fb32ae7f2e9eada823f5765e96c15f2dacfa192da4f5ff44139974a690de3faf9018242fbda4f433390bef4366784f869da732bb2f6dccf3e972491d33559cb5208afae7dee0c433a54b49727faa7698e10e378ba629c0fc96e7d261d261befc5b59a43f373adc37663006edb2b21e7eba5bf603094ea08d508fd693a998bdcb6ddbe051b11fe9c696be294b69e0e6367c39f3754e2e9bc4822002cf61426740205471827bfd530d0a7cbe688ce7a454008208034c56342a8c2353cd9b13e4788c9aed65cdb2d52413aaf1a9d29e0d6a858c82ee880c2ee4a61d84b0ed56a8aac8be13282c2a0ac529b06d3d04a03a856ed01', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_adj_dee_999', 'paddle', 'adjustment.updated', 1798878902169389, 1297921350760747211, 0, 0, NULL, '\x9da6706164646c65af6576745f61646a5f6465655f393939b261646a7573746d656e742e75706461746564cf000663fe041b3980cf000663fe041b3980c2c2c2a763746d5f646565c0c096c0c0c0c0c2c081aa41646a7573746d656e749da761646a5f646565a6526566756e64c3c2c2c392cd0b54a355534490c0a774786e5f646565c0c0c2', '\x28b52ffd606a007d060062cd271f60699b0308d36d337113edd8c18a2d878d31f0089c54efa2d3e3800800e05c8a215fa91224395b3e367ced72f7109a3e8e23a537fbb5cdfa2c8c800c06c200001c4006075438a08280810ca39f49f7a9ccf3b1a23cc4e865125f09772bdb7d1646e8308c56a09d9267f7b16ec31ac3a4d1ee3def109a3eded5b45c19ad496abbb03b828203a357994a09b5b6b5a77caceb21db8c5e2cb94a2bd0f9542b021100274600ca0a38893e30b63d19d9c1900350a23f9689140601ee42c8b3c5000a66ac5a860339c86ced29cc32', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('grant_01a2d589-b813-7263-abcf-a521be36b28c', 'manual', 'grant.created', 1798878902291943, 3858654140568588775, 0, 0, NULL, '\x9da66d616e75616cd92a6772616e745f30316132643538392d623831332d373236332d616263662d613532316265333662323863ad6772616e742e63726561746564cf0006641221f70a38c0c2c2c2c0c0c096a76f72675f666179c0c0c0c2c081a54772616e749ba46b657074a56e6f746573a370726f03c0a94120706172746e6572ae582d41646d696e2d536563726574c2c3929080c2', '\x28b52ffd601f00750600328f2d207027ce0161209a6c89ddd5011f1b0a37d91903e103a9e4237f37449e7355b5c0090b71b33f89a6fd3cdfcb6d05d26b0adc210d9c9d214143fa3cef6bd6087038fb838f2e3feeedf3608fbae9a790c1f390e3d99f3af1f9671bbeb3479b5062d4a7e3408fdd69b4609f8f14a1300c1986cf77dc44164561244a15c942d64a1083bd5571cb0cb5069f77dbbadc0236469d6f4b2d86631743153421daa2e93028241dc65a52b20a4ea95128fd9499b3bb46e9b7077b8407005e070e3e5c3333fac62344aa51ba223977a6a0', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('grant_01a2d589-b81c-729f-abde-25fa744192ab', 'manual', 'grant.created', 1798878902300471, 6315403473478144183, 0, 0, NULL, '\x9da66d616e75616cd92a6772616e745f30316132643538392d623831632d373239662d616264652d323566613734343139326162ad6772616e742e63726561746564cf0006641221f72d60c0c2c2c2c0c0c096a76f72675f666179c0c0c0c2c081a54772616e749ba77265766f6b6564a56e6f746573a370726f03c0a94120706172746e6572ae582d41646d696e2d536563726574c2c3929080c2', '\x28b52ffd602200850600024f2d2050679d034311215b6669e9316d0b375124800c0cdcffa8f47758e9644455853d072b71b3474fd38e9eefe5b602ea3908775003676748d0923ecffb9a35021ccefe60a4cb917bfb24b04fedf453a9e079c8f1ec4fa1f87cb40ddfd9a77d9418f50941d263871c45ecf393324ac3b0e107269673adb516c158097220487214ecad8a5b66a935f8bcdbd6e516b071eafca24652140a87320643ad5b54318971a856208b4a108333b4584a3fe5e6ecce51fa6d626f1008005e078e3f5c6373b4abe3ef306ca41aa52b9273670a0a', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('grant_01a2d589-b823-751b-9a5c-da95f9e20072', 'manual', 'grant.revoked', 1798878902307822, 6315403473478144183, 0, 0, NULL, '\x9da66d616e75616cd92a6772616e745f30316132643538392d623832332d373531622d396135632d646139356639653230303732ad6772616e742e7265766f6b6564cf0006641221f748b8c0c2c2c2c0c0c096a76f72675f666179c0c0c0c2c081a54772616e749ba77265766f6b6564a56e6f746573a370726f03c0a94120706172746e6572ae582d41646d696e2d536563726574c3c3929080c2', '\x28b52ffd6022006d0600b28e2c2060679c03a3845eb6ccd262c44f43a1264bda0b3cb52453784a31349086205834070b71b73f8745fb79be97971548af4138421a783b438286f479ded7ac1180f0f6071f5d7edcdba7d11e75d34fa182e721c7b73f75e2f3cf367c6f8ff6a0c4a84fc7815ebbd328629f8fd4a0300c194ea514a28ca558822409438af656c52d33b42cf079b70798580ed818757e214aad658683a94bcba12c158a0349c64a0a8925875b5a28a59f32f376d728fd36b1370808005e078e3f5c6373f45563771821528dd215c9b9330505', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_bob_980', 'paddle', 'subscription.updated', 1798878902154635, -7575095260625120756, 0, 1, NULL, '\x9da6706164646c65af6576745f7375625f626f625f393830b4737562736372697074696f6e2e75706461746564cf0006627fcd1f1980cf0006627fcd1f1980c2c2c2a763746d5f626f62c0c096a76f72675f626f62c0c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6edc0015a77375625f626f62a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000664db4c5c5980c0c0c2c0c2c0c0c092a56d6f6e746801cf0006627fcd1f1980c0c0c2c0c091c0', '\x28b52ffd606f018d0a00765640206067ab0366ddae10d156be3e21825cc93da420009c5a51a3e2d343348a2008b83a0034003700538f9ec261208701d091b53c3a414a8980246528a8431a400ee34846009290ab375bb2f1de516fcfc5852bc14e515cb29a37c6a977d459b37627ea72d94ea65c5ae33633de5eab713e79f4e65d5669d7bc0b4276f5854fe5d19397a837b712f11d5d2e6cfbeacd1e2c08d95a5ecbabad32db2a541e193c06f5a65d339b8ba3e745a8b3bd088f5c84cf15cd6fb9bac298b8cdeee8506f94772e3622146df48efaaa8bf04e41fa10cdfc5c337508d78f8f4ee0e71abaa83299b2e9a783c05acdec327bf4b46dd6e03cfa32ae955d5dce662d8f1465b2fa269829341d002b86801f42c0d08725466d46feafd530d0a7e5e6c8c6bec25c0106b7750d8f739e775160ce010b8ed088ac819200c865aec5701e4107d251420a035e32a85653645d9c07a2836e8eda9419', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('waffo:prod:subscription.plan_changed:ORD_heir', 'waffo', 'subscription.plan_changed', 1798878903189604, -3705919658860339473, 0, 0, NULL, '\x9da5776166666fa84f52445f68656972b9737562736372697074696f6e2e706c616e5f6368616e676564cf000663fe041b3980c0c2c2c2c0af68616c406578616d706c652e636f6dc096c0c0c0c0c2c081ac537562736372697074696f6edc0015a84f52445f68656972c0c29193c0a55465616d7301cf000666598358798081a64d6f6e74687301c0c2c0c3ab506c616e4368616e67656492cd0b54a3555344c0c0c0c0c0c2c0c090', '\x28b52ffd609200fd070056513623406bab0373752d5fbdc25d04599694ff16b646d1e66f32addd113414461532866118102b002e002d00046d9beb1b5bb788fcccc7d19fd6c8d7eefad52c3202e4b1d6d8e3e8292903cbf5f2cd76fb07fdca5d7f085f059157eca32fa494942529404205128348248894042c69b97ebd85543414ae7fd4e318a73aba6ba570836e1d388eb70d2aaf99842c2ae7319deb193e8c7cdcc047913b6e99b99edd1e48355747781459c9069171e3502430ae019104dd4a871d930c27ce76309806c796ced15747783daf7647e7c9c0de4c64bfeb173bfa62c8db46050d0080c4c03267334ef172c02146407c07ad7d0584e17c247b990c0e81060f265231a3', 0, 0, '\x68616c406578616d706c652e636f6d');
INSERT INTO public.paddle_webhook_events VALUES ('waffo:prod:subscription.activated:ORD_hal', 'waffo', 'subscription.activated', 1798878903189604, 8602066462411116011, 0, 0, NULL, '\x9da5776166666fa74f52445f68616cb6737562736372697074696f6e2e616374697661746564cf0006635d15603980c0c2c2c2c0af68616c406578616d706c652e636f6dc096a76f72675f68616cc0c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6edc0015a74f52445f68616ca6616374697665c29193c0a55465616d7301cf000665b8949d798081a64d6f6e74687301c0c2c0c3a941637469766174656492cd0b54a3555344c0c0c0c0c0c2c0c090', '\x28b52ffd60ed0095090066d33b23208b560743de41d17e8e7f1c21bab9c540e07192843918e87ddf7083fb2d35401000af310034002f000b3f072e0836782bf2fd730b32263ff571f4e7453a4af87d936eb20224baf7dce3e8292d05eafb8e55c2f5c97ef56a9f048de3ac6684b722cd62a1f17d3b98dca63c7a434a69516903144b9018855212491950497ddf22a3170e86ef1f1679ceca8e0e250b953e4c479630f33dc395d0ac36399da3888e2b7237cc6695f4e81d19f26bd791f7ec4846f7cd35100a17f7f70f3b0411004a510945c081ab2943d70d3aab6c1a8c83a76c7af43d37098fcef5c1c5aab48c476fdc4be29aad254ad78e9b8c3e021900d08dd71a6733cef072c021cee1f12cb6508f8209effaa6b5b6d7f553847176c0d1a08407bc64b05633a0ba9bd504962b8c3615339ac80d81060f265231a3', 0, 0, '\x68616c406578616d706c652e636f6d');
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_gus_980', 'paddle', 'subscription.updated', 1798878903206636, 4346621803209823701, 0, 0, NULL, '\x9da6706164646c65af6576745f7375625f6775735f393830b4737562736372697074696f6e2e75706461746564cf0006627fcd1f1980cf0006627fcd1f1980c2c2c2a763746d5f677573c0c096a76f72675f677573c0c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6edc0015a77375625f677573a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000664db4c5c5980c0c0c2c0c2c0c0c092a56d6f6e746801cf0006627fcd1f1980c0c0c3c0c091c0', '\x28b52ffd608a011d0b00e6d743205069ab03a60ea294da486cd981429224447171330b76239531bf61f1515555d53c0039003b00c77118920305002082c320410ce430069223397a67828af70cba6aebad4b095e8cad436adef7a2fe9c65e4548ebeaa2989db6a5dc69a9e41cf4e75269cbc9d565f6cf0e7cdab2cebd5bcc9b93cfabaa6f0e73026d0d54a89d77e0e95dc3efab20ac9b94c4a6b18f5a701408c043104fa65c39f1f04f027a109405f7a35675cf869da731a557bee673dd75cd1dc94a3b35cbc6d5e3f08faa2bc71611f82e9a267d057d7736710d0a1b27d8850697ddb01da10cda90bb1baf1cf0ddc56bbf5141e225cfa0741414abdd85dec4fa3b653b9f8f35dacd63c3a8c9d0d7f188b8cbe094e8526b52caa55681e002b86801f22e0257a90a6011b223c33f27fad86813e2d374736f615e60a30b8ad6b789cf3bc8b02730e58708446640d9404402e732d86f3083a908e125218f09241b59a22eb628a213ae896aa4d9901', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_txn_gus_960', 'paddle', 'transaction.billed', 1798878903212047, -1928281326946061985, 0, 0, NULL, '\x9da6706164646c65af6576745f74786e5f6775735f393630b27472616e73616374696f6e2e62696c6c6564cf000660ed784b9980cf000660ed784b9980c2c2c2a763746d5f677573c0c096a76f72675f677573c0c0a57465616d73c2ac74656e616e745f7465616d7381ab5472616e73616374696f6edc0014a774786e5f677573a77375625f677573c0a662696c6c6564c0c2a8436865636b6f757492ce00124f80a3474250ce00124f80c39193a97072695f7465616d73a970726f5f7465616d73059090cf00066348f788d98081a64d6f6e74687301c2a73332352d677573a6504f2d677573c0cf00066348f788d980', '\x28b52ffd608102450e00961d5322406daa03e866a2958812228ddedb122204fa96845935d06f5c6808d58851511417044c0049004700ec94c26c581cdf4f7326d9d39574b0f6b61fb44867d66a7c506658585bf5eac2e4fb231d2a2d5b994ab69d272084001094188b248010164842a148042008797aa762aa28adf1477a76b23f023026e9aca984ddcfe192da4f67d441bd976a710d0f080a9662d62a735c3f57326e2e4f57e616b5aef5524571eba75134674304b2d53fd2996bacaf398c49c2e0e0e9ac8d25ae626501ef0dbd6e51288b592ad9a6abf1fb43211d2edaed87812c7435e7d8b611fdd33447082184289eaed82627d9ae975eac4d6faeb6d2c5d1c19ff7eaa24ab75e55efe5d3f5b9057f1ecc712dc7d09bab31b4760b9070939be9a38001a5daa1ead09fa693bdd888f0355eb011e1cf99a6c3d8d9f0e70d8578fab6a4b1fb596818e94cb7de8c0f3f8de3b72273fc7e1a072f204042a390111f263f25c93eb05951c554749097ad81df03c1653cbe2226020896a6b7ce9168402ee5a7c16e61cc0efd1c99cd6e9e80db1ce19e01cae52d48cb8e3beab0cd7308d6eaa8806de4de2660944770201dc2120c3be7506d536417c38c5ee63a70066d4fa83e14341b2ad740dd9a490d8312fa1e', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_biz_gus_960', 'paddle', 'business.updated', 1798878903216647, -3130992223228144158, 0, 0, NULL, '\x9da6706164646c65af6576745f62697a5f6775735f393630b0627573696e6573732e75706461746564cf000660ed784b9980cf000660ed784b9980c2c2c2a763746d5f677573c0c096c0c0c0c0c2c081a8427573696e65737394a762697a5f677573a763746d5f677573ad4e6f72746877696e64204c746491b470617961626c6573406578616d706c652e636f6d', '\x28b52ffd605a00b50600628e2c23306bdc06c06565bdb04f15ce1a95ee8d3c396382411296b299801f6429290303835201cff3549da35b73ab539763b56b4f4798b72d7eccf1eb3cfa494360591ada6e0bed53c41312444910808101090243512c168a869228c7772e6a3b95f39ebed06acde3f975363f5d754142b5e5d0d08f338058ccd3f9312cacf578b59667996b7efab410f18304777b4e95e0f865d99ece9c22db382c1f7680b761f291cef1cd4ab68f14f0dc9add9c3ec267a77a140c0022e629d087234625860c80921747ce7c1824f06b46c816e44866f34361ca0c', 0, 0, NULL);
INSERT INTO public.paddle_webhook_events VALUES ('grant_01a2d589-bbc8-7726-96bf-848d414e8d51', 'manual', 'grant.created', 1798878903241219, 6445624249099104053, 0, 0, NULL, '\x9da66d616e75616cd92a6772616e745f30316132643538392d626263382d373732362d393662662d383438643431346538643531ad6772616e742e63726561746564cf0006641222058540c0c2c2c2c0c0c096a76f72675f677573c0c0c0c2c081a54772616e749ba57465726d73a57465616d73c001c0aa4120636f6e7472616374ae582d41646d696e2d536563726574c2c39291a5617564697481a5736561747332c3', '\x28b52ffd605d00e5070046d23722308958071340b69252c0bea9f12725247a50a6143434bf500535af006aa88381611830002e002c00d0d3dfb62ebb808d1a9d8e181edb04491e4b9852240e8b3a141445319748a885195e4191c574546edefe20d37111f68e6f6f2c8389227d729c19db1da8cf3e5dce8669186a187aba7c783badb5565210580b53185b14a4bd9579cb3c9d0bf2e9bdec764045f83c8422783b438b9efaf476ca1d210780787b84a42ecb17f709696f34eca8f320aa13e9768f9ddced0f6ac4ac0317094f8f656897ad2bef68970d1fe83c19bce19bfa8276b93c5b57f1b493bb5d329c7609003f03f2f8aea088b0aafb6886df788448354a5724e7ce1414', 0, 0, NULL);
INSERT INTO public.paddle_webhook_ingress_logs VALUES (4, 1798878902134390, 1797150902000000, 200, 2331, 0, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a2d589-b776-7b19-ba25-fc68f2865b80', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (5, 1798878902144435, 1797150902000000, 200, 1424, 1, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a2d589-b780-7399-8734-82e8f3d730cd', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (6, 1798878902150014, 1797150902000000, 200, 966, 0, 0, 'evt_ctm_ada_980
ntf_ctm_ada_980
ctm_ada', '01a2d589-b786-7cbd-99b3-5d8280e419af', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_ctm_ada_980', 'evt_ctm_ada_980', 'customer.updated', 'ntf_ctm_ada_980', NULL, NULL, NULL, NULL, NULL, 'ctm_ada', NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (7, 1798878902153766, 1797150902000000, 200, 869, 0, 0, 'evt_sub_bob_980
ntf_sub_bob_980
ctm_bob
sub_bob
org_bob
tenant_teams', '01a2d589-b789-79fd-8234-80e265c36105', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_bob_980', 'evt_sub_bob_980', 'subscription.updated', 'ntf_sub_bob_980', 'app_entitlement', NULL, 'org_bob', 'tenant_teams', 'teams', 'ctm_bob', 'sub_bob', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (8, 1798878902157078, 1797150902000000, 200, 2764, 0, 0, 'evt_sub_cy_980
ntf_sub_cy_980
ctm_cy
sub_cy', '01a2d589-b78d-7914-9e71-712298908696', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_cy_980', 'evt_sub_cy_980', 'subscription.updated', 'ntf_sub_cy_980', 'app_entitlement', NULL, NULL, NULL, NULL, 'ctm_cy', 'sub_cy', NULL, 'This entitlement event names no owner, and no other event or link does.', 'This entitlement event names no owner, and no other event or link does.', NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (9, 1798878902164393, 1798101302000000, 200, 1073, 0, 0, 'evt_txn_dee_991
ntf_txn_dee_991
ctm_dee
txn_dee
org_dee
tenant_teams', '01a2d589-b794-760e-97bb-a1972294c009', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_txn_dee_991', 'evt_txn_dee_991', 'transaction.completed', 'ntf_txn_dee_991', 'app_entitlement', NULL, 'org_dee', 'tenant_teams', 'teams', 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (10, 1798878902168574, 1798792502000000, 200, 815, 0, 0, 'evt_adj_dee_999
ntf_adj_dee_999
ctm_dee
txn_dee', '01a2d589-b798-7308-adec-d0b529004000', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_adj_dee_999', 'evt_adj_dee_999', 'adjustment.updated', 'ntf_adj_dee_999', NULL, NULL, NULL, NULL, NULL, 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (11, 1798878902172802, 1798792502000000, 200, 1000, 0, 0, 'evt_pro_a_999
ntf_pro_a_999', '01a2d589-b79c-74ef-a148-cd8474a9d577', 'paddle', '/api/webhooks/paddle', 'valid', 'ignored', NULL, 'evt_pro_a_999', 'product.created', 'ntf_pro_a_999', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (12, 1798878902177959, 1797150902000000, 400, 783, 0, 0, 'evt_sub_eve_980
ntf_sub_eve_980
ctm_eve
sub_eve
org_eve
tenant_teams', '01a2d589-b7a1-7663-adf9-df1f1a5860bc', 'paddle', '/api/webhooks/paddle', 'invalid', 'none', NULL, 'evt_sub_eve_980', 'subscription.updated', 'ntf_sub_eve_980', 'app_entitlement', NULL, 'org_eve', 'tenant_teams', 'teams', 'ctm_eve', 'sub_eve', NULL, 'The signature matches none of the configured secrets.', NULL, 'wrong_secret', NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (21, 1798878903187706, 1798792502000000, 200, 1898, 0, 0, 'ord_heir
ord_heir', '01a2d589-bb93-71d4-b77c-3fec52b19d8e', 'waffo', 'sync', 'valid', 'billing', 'waffo:prod:subscription.plan_changed:ORD_heir', 'ORD_heir', 'subscription.plan_changed', NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'ORD_heir', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.paddle_webhook_ingress_logs VALUES (22, 1798878903188041, 1798101302000000, 200, 1563, 0, 0, 'ord_hal
ord_hal
org_hal
tenant_teams', '01a2d589-bb94-741f-988e-c610ec9c00d5', 'waffo', 'sync', 'valid', 'app_entitlement', 'waffo:prod:subscription.activated:ORD_hal', 'ORD_hal', 'subscription.activated', NULL, 'app_entitlement', NULL, 'org_hal', 'tenant_teams', 'teams', NULL, 'ORD_hal', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.paddle_webhook_ingress_logs VALUES (23, 1798878903205447, 1797150902000000, 200, 1189, 0, 0, 'evt_sub_gus_980
ntf_sub_gus_980
ctm_gus
sub_gus
org_gus
tenant_teams', '01a2d589-bba5-7c36-a930-4c01f9651956', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_gus_980', 'evt_sub_gus_980', 'subscription.updated', 'ntf_sub_gus_980', 'app_entitlement', NULL, 'org_gus', 'tenant_teams', 'teams', 'ctm_gus', 'sub_gus', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (24, 1798878903210989, 1795422902000000, 200, 1058, 0, 0, 'evt_txn_gus_960
ntf_txn_gus_960
ctm_gus
sub_gus
txn_gus
org_gus
tenant_teams', '01a2d589-bbaa-769d-a0a8-69b56ad07186', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_txn_gus_960', 'evt_txn_gus_960', 'transaction.billed', 'ntf_txn_gus_960', 'app_entitlement', NULL, 'org_gus', 'tenant_teams', 'teams', 'ctm_gus', 'sub_gus', 'txn_gus', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (25, 1798878903215752, 1795422902000000, 200, 895, 0, 0, 'evt_biz_gus_960
ntf_biz_gus_960
ctm_gus', '01a2d589-bbaf-7944-b3c4-6d2fab860812', 'paddle', '/api/webhooks/paddle', 'valid', 'ignored', 'evt_biz_gus_960', 'evt_biz_gus_960', 'business.updated', 'ntf_biz_gus_960', NULL, NULL, NULL, NULL, NULL, 'ctm_gus', NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paidup_changes VALUES (2, 1, '\x611d43d1bd968d93', '\x', 58262307834844, 0, 1798878901965429);
INSERT INTO public.paidup_changes VALUES (3, 0, '\x0cd2b1bafedadf96', '\x0ee99d7b34bb8012', 116978303328483, 0, 1798878902119444);
INSERT INTO public.paidup_changes VALUES (4, 0, '\x65e669afee624eeb', '\x611d43d1bd968d937e41a7de4b0ffd75', 240763090679700, 0, 1798878902141211);
INSERT INTO public.paidup_changes VALUES (6, 0, '\x7e41a7de4b0ffd75', '\x68c8e7bca2a3629b', 173554421583974, 0, 1798878902152293);
INSERT INTO public.paidup_changes VALUES (7, 0, '\x0cd2b1bafedadf96', '\xa2fbb52eeb972b83212aca0658b2d495', 192561813240236, 0, 1798878902155731);
INSERT INTO public.paidup_changes VALUES (8, 0, '\x1abefff568e85c59', '\xfb214094e9b3b701', 265426640237132, 0, 1798878902162139);
INSERT INTO public.paidup_changes VALUES (9, 0, '\xcb507d8297240312', '\xbd68aabc92b45408053c0ead1e008431', 209289496980013, 0, 1798878902166685);
INSERT INTO public.paidup_changes VALUES (10, 0, '\xcb507d8297240312', '\xbd68aabc92b45408', 13872255823715, 0, 1798878902171392);
INSERT INTO public.paidup_changes VALUES (15, 0, '\xe751ae2f7fb18c35', '\xd76e7a7b5609c45a', 37070382765904, 0, 1798878902294166);
INSERT INTO public.paidup_changes VALUES (16, 0, '\xb7d0eea9ffd1a457', '\xd76e7a7b5609c45a', 246970820546803, 0, 1798878902302322);
INSERT INTO public.paidup_changes VALUES (17, 0, '\xb7d0eea9ffd1a457', '\xd76e7a7b5609c45a', 28207008656278, 0, 1798878902309953);
INSERT INTO public.paidup_changes VALUES (18, 0, '\x0cd2b1bafedadf96', '\xa2fbb52eeb972b83212aca0658b2d495', 138455638144781, 0, 1798878902337381);
INSERT INTO public.paidup_changes VALUES (19, 0, '\x212aca0658b2d4950ee99d7b34bb8012', '\x', 53866560877204, 0, 1798878902342454);
INSERT INTO public.paidup_changes VALUES (20, 0, '\xfb214094e9b3b701', '\x', 111613380575282, 0, 1798878902349251);
INSERT INTO public.paidup_changes VALUES (22, 1, '\xef1e7e7fb4ed91ccebcd5032dfad6077', '\xcb31e591152a7ca10f4b85186c8f46c903d86f7148b2502f', 245933330417231, 0, 1798878903194376);
INSERT INTO public.paidup_changes VALUES (23, 0, '\xd5154a29804d523c', '\xe2d5f963297b8cd4615331f6bbe3bb73', 73174855528262, 0, 1798878903208896);
INSERT INTO public.paidup_changes VALUES (24, 0, '\x5f715c80595e3de5', '\xe2d5f963297b8cd4d5154a29804d523c615331f6bbe3bb73', 146552902682782, 0, 1798878903213830);
INSERT INTO public.paidup_changes VALUES (25, 0, '\xe2d5f963297b8cd4', '\x97f063afad092fb6', 171203992865912, 0, 1798878903218294);
INSERT INTO public.paidup_changes VALUES (27, 0, '\x352f32ab1a757359', '\x615331f6bbe3bb73', 270944854904137, 0, 1798878903243274);
INSERT INTO public.paidup_credential_uses VALUES ('PADDLE_WEBHOOK_SECRET:3adc1d777ad0cc66', 1798878902134572);
INSERT INTO public.paidup_credential_uses VALUES ('ADMIN_SECRET', 1798878901951714);
INSERT INTO public.paidup_dismissals VALUES (123765330571960827, 'no_owner', 6439277104734387738, '01a2d589-b84c-71cd-8f5c-d9bb29e79f1c');
INSERT INTO public.paidup_erasures VALUES (-7650293775854851551, -1608595908371466318, 1798878902326762, NULL, 'ctm_bob');
INSERT INTO public.paidup_erasures VALUES (-7575095260625120756, -1608595908371466318, 1798878902326762, NULL, NULL);
INSERT INTO public.paidup_plans VALUES ('notes', 'pro', '{"days":null,"features":["sso"],"kind":"paid","limits":{"pages":"unlimited"},"name":null,"per_unit":{"seats":2},"plan_key":"pro","price_ids":[],"product_ids":[],"rank":0,"retired_price_ids":[]}');
INSERT INTO public.paidup_plans VALUES ('teams', 'pro', '{"days":null,"features":[],"kind":"paid","limits":{"seats":5},"name":null,"per_unit":{},"plan_key":"pro","price_ids":["pri_teams"],"product_ids":[],"rank":0,"retired_price_ids":[]}');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', '8500c58cabcea6925de6d5bdf442f154f048816a5a2b6f344b8c506e16882249');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', '04198a696d5362d42c1215b1012dffd2718cd15e3420d7dc6f7e63240c3d25bb');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', '93e9df270508f05c436efb3aec682aa5c5d678af6e162683236857475e815aab');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', '31bb4f115b6330573d7d64c78178f727c6e33f2a2ea9bb84b586fe98485a3c37');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', '1da8ceb7002e7e45bd14078b86f33bbea5a16220a3eaa6e532cbe20e6f2bc428');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', '559f0f7dfa197fc7d248dbce539cbcbcc01cddf66c73cfb79575bf6048721f14');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', '5220cb734d4784386122621ee62b66638887fcfed5b81f24184adfe4655b493a');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', 'fd32d7466f1824df6cf1b630491996485ea431c3154d680095fee9d41e3f917d');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', 'e8383c92fee040e7a3a99fb512423aa637bec77287e0ab846fdbd555f4a4adfa');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', 'a9edd2f645e29472cf0bcb5be52230a92dae752773147a6007812dca81142101');
INSERT INTO public.paidup_standings VALUES (8339509531435422561, 1028761883973584171, 63189303, 3167448178635225396, 8975557014359820586, 256, 1798878903247572, 1798934400000000, '\x6f72675f677573', '\x7b226f72675f6964223a226f72675f677573227d', '\x3332352d6775730a6e6f72746877696e64206c74640a706f2d6775730a63746d5f6775730a6f72675f6775730a7375625f6775730a7465726d730a74786e5f677573', 0);
INSERT INTO public.paidup_standings VALUES (-3943306729285661937, 7060101368502730577, 63189303, -3040245595218517185, 8177349223298823733, 4, 1798878903264079, NULL, '\x6f72675f68616c', '\x7b226f72675f6964223a226f72675f68616c227d', '\x6f72645f68616c0a6f72645f686569720a68616c406578616d706c652e636f6d0a6f72675f68616c', 0);
INSERT INTO public.paidup_standings VALUES (-7814424036414120607, -4751578066713965239, 63189304, 6550420278017544364, -3431460855222430673, 0, NULL, 1800347702000000, '\x6f72675f616461', '\x7b226f72675f6964223a226f72675f616461227d', '\x616461406578616d706c652e636f6d0a63746d5f6164610a6f72675f6164610a7375625f616461', 0);
INSERT INTO public.paidup_standings VALUES (123765330571960827, -7959988129910468568, 63189304, -1785242483479764396, 2562038795326622705, 0, NULL, 1800347702000000, '\x63746d5f6379', '\x7b22637573746f6d65725f6964223a2263746d5f6379227d', '\x63746d5f63790a7375625f6379', 0);
INSERT INTO public.paidup_standings VALUES (1333271323788306702, -4751578066713965239, 63189304, -2370785909126583821, -3207750381382571866, 0, NULL, 1800347702000000, '\x6f72675f6c696e6b6564', '\x7b226f72675f6964223a226f72675f6c696e6b6564227d', '\x63746d5f626f620a6f72675f6c696e6b65640a7375625f626f62', 0);
INSERT INTO public.paidup_standings VALUES (3567976936536685573, 5985428585652747045, 63189304, 1471351221812684700, -7109916236540373811, 0, NULL, NULL, '\x6f72675f646565', '\x7b226f72675f6964223a226f72675f646565227d', '\x63746d5f6465650a6f72675f6465650a74786e5f646565', 0);
INSERT INTO public.paidup_standings VALUES (6540362825892261591, 748015175972835709, 63189303, -866066548618267705, 8866964993486475982, 0, NULL, NULL, '\x6f72675f666179', '\x7b226f72675f6964223a226f72675f666179227d', '\x6b6570740a6f72675f6661790a7265766f6b6564', 0);
INSERT INTO public.paidup_subscriptions VALUES ('\x7375625f677573', 8339509531435422561, 'active', 1, 1799742902000000, '\x2b81acfa8b154ec8584eef569c5b64fda685d7f211ffcc8fd2467bf46009ff4d', '\x93ad4e6f72746877696e64204c7464c0c0', '\x9fa77375625f677573a6706164646c6581a66f72675f6964a76f72675f677573a763746d5f677573c0c0c0a6616374697665a6616374697665a66d616e75616c9197a57465616d73a370726fa97072695f7465616d73a970726f5f7465616d7305c0c0a56d6f6e746801cf000664db4c5c5980c0');
INSERT INTO public.paidup_subscriptions VALUES ('\x4f52445f68656972', -3943306729285661937, 'active', 0, 1801384502000000, '\xa685d7f211ffcc8f', '\x93c0c0af68616c406578616d706c652e636f6d', '\x9fa84f52445f68656972a5776166666f81a66f72675f6964a76f72675f68616cc0c0c0c0a6616374697665ae70726963655f6d69736d61746368a96175746f6d617469639197a57465616d73c0c0a55465616d7301a432393030a3555344a56d6f6e746801cf0006665983587980c0');
INSERT INTO public.paidup_subscriptions VALUES ('\x4f52445f68616c', -3943306729285661937, 'active', 0, 1800693302000000, '\xa685d7f211ffcc8f', '\x93c0c0af68616c406578616d706c652e636f6d', '\x9fa74f52445f68616ca5776166666f81a66f72675f6964a76f72675f68616cc0c0c0c0a6616374697665ae70726963655f6d69736d61746368a96175746f6d617469639197a57465616d73c0c0a55465616d7301a432393030a3555344a56d6f6e746801cf000665b8949d7980c0');
INSERT INTO public.paidup_subscriptions VALUES ('\x7375625f616461', -7814424036414120607, 'active', 0, 1799742902000000, '\x2b81acfa8b154ec8584eef569c5b64fda685d7f211ffcc8fd2467bf46009ff4d', '\x93c0c0af616461406578616d706c652e636f6d', '\x9fa77375625f616461a6706164646c6581a66f72675f6964a76f72675f616461a763746d5f616461c0c0c0a6616374697665a6616374697665a96175746f6d617469639197a57465616d73a370726fa97072695f7465616d73a970726f5f7465616d7305c0c0a56d6f6e746801cf000664db4c5c5980c0');
INSERT INTO public.paidup_subscriptions VALUES ('\x7375625f6379', 123765330571960827, 'active', 0, 1799742902000000, '\x2b81acfa8b154ec8584eef569c5b64fda685d7f211ffcc8fd2467bf46009ff4d', '\x93c0c0c0', '\x9fa67375625f6379a6706164646c6581ab637573746f6d65725f6964a663746d5f6379a663746d5f6379c0c0c0a6616374697665a6616374697665a96175746f6d617469639197a57465616d73a370726fa97072695f7465616d73a970726f5f7465616d7305c0c0a56d6f6e746801cf000664db4c5c5980c0');
INSERT INTO public.paidup_subscriptions VALUES ('\x7375625f626f62', 1333271323788306702, 'active', 0, 1799742902000000, '\x2b81acfa8b154ec8584eef569c5b64fda685d7f211ffcc8fd2467bf46009ff4d', '\x93c0c0c0', '\x9fa77375625f626f62a6706164646c6581a66f72675f6964aa6f72675f6c696e6b6564a763746d5f626f62c0c0c0a6616374697665a6616374697665a96175746f6d617469639197a57465616d73a370726fa97072695f7465616d73a970726f5f7465616d7305c0c0a56d6f6e746801cf000664db4c5c5980c0');
INSERT INTO public.sessions VALUES ('c8280452e46c1d3032186e569aee6a22f4e8ea1c022e8fa8fd062e1cdd992152', '01a2d589-b6ed-754c-b0d4-7ca554a7dcf5', 1800088502035240, NULL);
INSERT INTO public.sessions VALUES ('5772b0eba47007da2c4501aa57b6844af6f4afdac5223a056841d71e77324520', '01a2d589-b8ff-747c-965b-8c8b4184a698', 1800088502557778, NULL);
INSERT INTO public.standing_classes VALUES (5985428585652747045, 1, '\x7b22616374697665223a66616c73652c226861735f6f776e6572223a747275652c2261707073223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b5d7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b22726566756e646564225d7d5d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_classes VALUES (1028761883973584171, 1, '\x7b22616374697665223a747275652c226861735f6f776e6572223a747275652c2261707073223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b5d7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22706c616e73223a5b2270726f225d2c22726561736f6e73223a5b22616374697665222c226772616e746564225d7d5d2c2266696e64696e6773223a5b22696e766f6963655f6f766572647565225d7d');
INSERT INTO public.standing_classes VALUES (7060101368502730577, 1, '\x7b22616374697665223a66616c73652c226861735f6f776e6572223a747275652c2261707073223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b5d7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b2270726963655f6d69736d61746368225d7d5d2c2266696e64696e6773223a5b2262696c6c65645f776974686f75745f616363657373225d7d');
INSERT INTO public.standing_classes VALUES (-7959988129910468568, 1, '\x7b22616374697665223a747275652c226861735f6f776e6572223a66616c73652c2261707073223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b5d7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22706c616e73223a5b2270726f225d2c22726561736f6e73223a5b22616374697665225d7d5d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_classes VALUES (-4751578066713965239, 2, '\x7b22616374697665223a747275652c226861735f6f776e6572223a747275652c2261707073223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b5d7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22706c616e73223a5b2270726f225d2c22726561736f6e73223a5b22616374697665225d7d5d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_classes VALUES (748015175972835709, 1, '\x7b22616374697665223a747275652c226861735f6f776e6572223a747275652c2261707073223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a747275652c22706c616e73223a5b2270726f225d2c22726561736f6e73223a5b226772616e746564222c227265766f6b6564225d7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b5d7d5d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_documents VALUES (-7814424036414120607, '\x7b226163636f756e74223a7b226f72675f6964223a226f72675f616461227d2c22656d61696c223a22616461406578616d706c652e636f6d222c226e616d65223a6e756c6c2c22636f6d70616e79223a6e756c6c2c2276657273696f6e223a302c22616374697665223a747275652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22726561736f6e223a22616374697665222c22756e74696c223a6e756c6c2c2270726f7669646572223a22706164646c65222c226f72675f6964223a226f72675f616461222c22637573746f6d65725f6964223a2263746d5f616461222c22737562736372697074696f6e5f6964223a227375625f616461222c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73222c227175616e74697479223a357d5d2c22706c616e73223a5b2270726f225d2c226576656e745f6964223a226576745f7375625f6164615f393830222c22646563696465645f6174223a22323032362d31322d31335430383a33353a30322e3030305a222c22706572696f645f656e64223a22323032372d30312d31325430383a33353a30322e3030305a222c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d2c227465616d73223a7b22616374697665223a747275652c22706c616e223a2270726f222c226665617475726573223a5b5d2c226c696d697473223a7b227365617473223a357d7d7d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_documents VALUES (8339509531435422561, '\x7b226163636f756e74223a7b226f72675f6964223a226f72675f677573227d2c22656d61696c223a6e756c6c2c226e616d65223a6e756c6c2c22636f6d70616e79223a224e6f72746877696e64204c7464222c2276657273696f6e223a302c22616374697665223a747275652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22726561736f6e223a226772616e746564222c22756e74696c223a6e756c6c2c2270726f7669646572223a226d616e75616c222c226f72675f6964223a226f72675f677573222c22637573746f6d65725f6964223a6e756c6c2c22737562736372697074696f6e5f6964223a6e756c6c2c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a227465726d73222c226974656d73223a5b5d2c22706c616e73223a5b5d2c226665617475726573223a5b226175646974225d2c226c696d697473223a7b227365617473223a35307d2c226576656e745f6964223a226772616e745f30316132643538392d626263382d373732362d393662662d383438643431346538643531222c22646563696465645f6174223a22323032372d30312d30325430383a33353a30332e3234305a222c22706572696f645f656e64223a6e756c6c2c22706173745f6475655f73696e6365223a6e756c6c7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22726561736f6e223a22616374697665222c22756e74696c223a6e756c6c2c2270726f7669646572223a22706164646c65222c226f72675f6964223a226f72675f677573222c22637573746f6d65725f6964223a2263746d5f677573222c22737562736372697074696f6e5f6964223a227375625f677573222c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73222c227175616e74697479223a357d5d2c22706c616e73223a5b2270726f225d2c226576656e745f6964223a226576745f7375625f6775735f393830222c22646563696465645f6174223a22323032362d31322d31335430383a33353a30322e3030305a222c22706572696f645f656e64223a22323032372d30312d31325430383a33353a30322e3030305a222c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d2c227465616d73223a7b22616374697665223a747275652c22706c616e223a2270726f222c226665617475726573223a5b226175646974225d2c226c696d697473223a7b227365617473223a35307d7d7d2c2266696e64696e6773223a5b7b226b696e64223a22696e766f6963655f6f766572647565222c2273656e74656e6365223a22496e766f696365203332352d67757320746f204e6f72746877696e64204c746420666f722031323030302e3030204742502069732031302064617973206f7665726475652e222c22696473223a5b2274786e5f677573225d7d5d7d');
INSERT INTO public.standing_documents VALUES (123765330571960827, '\x7b226163636f756e74223a7b22637573746f6d65725f6964223a2263746d5f6379227d2c22656d61696c223a6e756c6c2c226e616d65223a6e756c6c2c22636f6d70616e79223a6e756c6c2c2276657273696f6e223a302c22616374697665223a747275652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22726561736f6e223a22616374697665222c22756e74696c223a6e756c6c2c2270726f7669646572223a22706164646c65222c226f72675f6964223a6e756c6c2c22637573746f6d65725f6964223a2263746d5f6379222c22737562736372697074696f6e5f6964223a227375625f6379222c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73222c227175616e74697479223a357d5d2c22706c616e73223a5b2270726f225d2c226576656e745f6964223a226576745f7375625f63795f393830222c22646563696465645f6174223a22323032362d31322d31335430383a33353a30322e3030305a222c22706572696f645f656e64223a22323032372d30312d31325430383a33353a30322e3030305a222c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d2c227465616d73223a7b22616374697665223a747275652c22706c616e223a2270726f222c226665617475726573223a5b5d2c226c696d697473223a7b227365617473223a357d7d7d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_documents VALUES (1333271323788306702, '\x7b226163636f756e74223a7b226f72675f6964223a226f72675f6c696e6b6564227d2c22656d61696c223a6e756c6c2c226e616d65223a6e756c6c2c22636f6d70616e79223a6e756c6c2c2276657273696f6e223a302c22616374697665223a747275652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22726561736f6e223a22616374697665222c22756e74696c223a6e756c6c2c2270726f7669646572223a22706164646c65222c226f72675f6964223a226f72675f6c696e6b6564222c22637573746f6d65725f6964223a2263746d5f626f62222c22737562736372697074696f6e5f6964223a227375625f626f62222c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73222c227175616e74697479223a357d5d2c22706c616e73223a5b2270726f225d2c226576656e745f6964223a226576745f7375625f626f625f393830222c22646563696465645f6174223a22323032362d31322d31335430383a33353a30322e3030305a222c22706572696f645f656e64223a22323032372d30312d31325430383a33353a30322e3030305a222c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d2c227465616d73223a7b22616374697665223a747275652c22706c616e223a2270726f222c226665617475726573223a5b5d2c226c696d697473223a7b227365617473223a357d7d7d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_documents VALUES (3567976936536685573, '\x7b226163636f756e74223a7b226f72675f6964223a226f72675f646565227d2c22656d61696c223a6e756c6c2c226e616d65223a6e756c6c2c22636f6d70616e79223a6e756c6c2c2276657273696f6e223a302c22616374697665223a66616c73652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a227465616d73222c22616374697665223a66616c73652c22726561736f6e223a22726566756e646564222c22756e74696c223a6e756c6c2c2270726f7669646572223a22706164646c65222c226f72675f6964223a226f72675f646565222c22637573746f6d65725f6964223a2263746d5f646565222c22737562736372697074696f6e5f6964223a6e756c6c2c227472616e73616374696f6e5f6964223a2274786e5f646565222c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73222c227175616e74697479223a357d5d2c22706c616e73223a5b2270726f225d2c226576656e745f6964223a226576745f61646a5f6465655f393939222c22646563696465645f6174223a22323032372d30312d30315430383a33353a30322e3030305a222c22706572696f645f656e64223a6e756c6c2c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d2c227465616d73223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d7d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_documents VALUES (-3943306729285661937, '\x7b226163636f756e74223a7b226f72675f6964223a226f72675f68616c227d2c22656d61696c223a2268616c406578616d706c652e636f6d222c226e616d65223a6e756c6c2c22636f6d70616e79223a6e756c6c2c2276657273696f6e223a302c22616374697665223a66616c73652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a227465616d73222c22616374697665223a66616c73652c22726561736f6e223a2270726963655f6d69736d61746368222c22756e74696c223a6e756c6c2c2270726f7669646572223a22776166666f222c226f72675f6964223a226f72675f68616c222c22637573746f6d65725f6964223a6e756c6c2c22737562736372697074696f6e5f6964223a224f52445f68656972222c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a6e756c6c2c2270726f647563745f6964223a225465616d73222c227175616e74697479223a317d5d2c22706c616e73223a5b5d2c226576656e745f6964223a224f52445f68656972222c22646563696465645f6174223a22323032372d30312d30315430383a33353a30322e3030305a222c22706572696f645f656e64223a22323032372d30312d33315430383a33353a30322e3030305a222c22706173745f6475655f73696e6365223a6e756c6c7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a66616c73652c22726561736f6e223a2270726963655f6d69736d61746368222c22756e74696c223a6e756c6c2c2270726f7669646572223a22776166666f222c226f72675f6964223a226f72675f68616c222c22637573746f6d65725f6964223a6e756c6c2c22737562736372697074696f6e5f6964223a224f52445f68616c222c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a6e756c6c2c2270726f647563745f6964223a225465616d73222c227175616e74697479223a317d5d2c22706c616e73223a5b5d2c226576656e745f6964223a224f52445f68616c222c22646563696465645f6174223a22323032362d31322d32345430383a33353a30322e3030305a222c22706572696f645f656e64223a22323032372d30312d32335430383a33353a30322e3030305a222c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d2c227465616d73223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d7d2c2266696e64696e6773223a5b7b226b696e64223a2262696c6c65645f776974686f75745f616363657373222c2273656e74656e6365223a224120737562736372697074696f6e20746f207465616d73206973207374696c6c2062696c6c65642c20616e64206769766573206e6f206163636573732e2054686520636865636b6f7574206e616d65642074686973206170702c20627574206e6f6e65206f6620746865206170702773207072696365732077617320626f756768742e205468652073616d6520676f657320666f722031206d6f72652e222c22696473223a5b224f52445f68616c222c224f52445f68656972225d7d5d7d');
INSERT INTO public.standing_documents VALUES (6540362825892261591, '\x7b226163636f756e74223a7b226f72675f6964223a226f72675f666179227d2c22656d61696c223a6e756c6c2c226e616d65223a6e756c6c2c22636f6d70616e79223a6e756c6c2c2276657273696f6e223a302c22616374697665223a747275652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a747275652c22726561736f6e223a226772616e746564222c22756e74696c223a6e756c6c2c2270726f7669646572223a226d616e75616c222c226f72675f6964223a226f72675f666179222c22637573746f6d65725f6964223a6e756c6c2c22737562736372697074696f6e5f6964223a6e756c6c2c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a226b657074222c226974656d73223a5b5d2c22706c616e73223a5b2270726f225d2c226576656e745f6964223a226772616e745f30316132643538392d623831332d373236332d616263662d613532316265333662323863222c22646563696465645f6174223a22323032372d30312d30325430383a33353a30322e3239315a222c22706572696f645f656e64223a6e756c6c2c22706173745f6475655f73696e6365223a6e756c6c7d2c7b226170705f6b6579223a226e6f746573222c22616374697665223a66616c73652c22726561736f6e223a227265766f6b6564222c22756e74696c223a6e756c6c2c2270726f7669646572223a226d616e75616c222c226f72675f6964223a226f72675f666179222c22637573746f6d65725f6964223a6e756c6c2c22737562736372697074696f6e5f6964223a6e756c6c2c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a227265766f6b6564222c226974656d73223a5b5d2c22706c616e73223a5b2270726f225d2c226576656e745f6964223a226772616e745f30316132643538392d623832332d373531622d396135632d646139356639653230303732222c22646563696465645f6174223a22323032372d30312d30325430383a33353a30322e3330375a222c22706572696f645f656e64223a6e756c6c2c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a747275652c22706c616e223a2270726f222c226665617475726573223a5b2273736f225d2c226c696d697473223a7b227061676573223a22756e6c696d69746564222c227365617473223a367d7d2c227465616d73223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d7d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.state VALUES ('facts', '6 org_id,user_id,userId');
INSERT INTO public.state VALUES ('projector', '{"history":27,"inputs":-2048513849354206904,"news":27,"node":"01a2d589-bb2d-71d5-badc-bb2d7f3adbe8","passed_over":{},"round":22,"settings":-4220420058282734723,"sweep":null}');
INSERT INTO public.state VALUES ('projector_apps', '[[{"app_key":"notes","downgrades":"at_once","name":null,"price_ids":[],"product_ids":[],"source_tenant_id":null},[{"days":null,"features":["sso"],"kind":"paid","limits":{"pages":"unlimited"},"name":null,"per_unit":{"seats":2},"plan_key":"pro","price_ids":[],"product_ids":[],"rank":0}]],[{"app_key":"teams","downgrades":"at_once","name":null,"price_ids":["pri_teams","pri_yearly"],"product_ids":[],"source_tenant_id":"tenant_teams"},[{"days":null,"features":[],"kind":"paid","limits":{"seats":5},"name":null,"per_unit":{},"plan_key":"pro","price_ids":["pri_teams"],"product_ids":[],"rank":0}]]]');
INSERT INTO public.state VALUES ('history_run', '179741103245222');
INSERT INTO public.state VALUES ('sync_cursor:waffo:STO_ours', 'a92907af9fd1aa59 2027-01-02T06:35:03.132Z');
INSERT INTO public.state VALUES ('sync_caught_up:waffo:STO_ours', '2027-01-02T08:35:03.132253Z');
INSERT INTO public.sync_runs VALUES ('01a2d589-bb59-7102-9e57-d9f84dbc82f7', 1798878903127866, 1798878903202386, 1798878903197685, 0, 2, 2, NULL);
INSERT INTO public.users VALUES ('01a2d589-b65e-7028-92a3-9807998be393', 'admin@paidup.local', 'superadmin', '$argon2id$v=19$m=19456,t=2,p=1$3aumCQlVo/XAxf7sDovqUw$KgEe51ggVp85aHg0/d2Y0+rPeevlftCi1lMgZhF78IU', 1798878901854146, NULL, 0);
INSERT INTO public.users VALUES ('01a2d589-b6ed-754c-b0d4-7ca554a7dcf5', 'ada@example.com', 'member', '$argon2id$v=19$m=19456,t=2,p=1$PLJfPzxoZPg5TTeMfxaSVw$5eDUISrH50m7nQ+1ijCln8p/cPLZ51tQOm1TzxP74vU', 1798878901997880, NULL, 0);
INSERT INTO public.users VALUES ('01a2d589-b8ff-747c-965b-8c8b4184a698', 'help@example.com', 'support', '$argon2id$v=19$m=19456,t=2,p=1$JRKeDBR04jsIVjTSo9TaUQ$WYSfglienwJJyY+Utiq3wbNg48RqSkeaCMSOkfEu+Xg', 1798878902528004, '\xcfae3a7cba6c1adb2b95a21aa563984b3ecc5cc8', 59962630);
ALTER TABLE ONLY public._sqlx_migrations
    ADD CONSTRAINT _sqlx_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.access_known
    ADD CONSTRAINT access_known_pkey PRIMARY KEY (subject);
ALTER TABLE ONLY public.access_pending
    ADD CONSTRAINT access_pending_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_key_hash_key UNIQUE (key_hash);
ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_pkey PRIMARY KEY (app_key);
ALTER TABLE ONLY public.apps
    ADD CONSTRAINT apps_source_tenant_id_key UNIQUE (source_tenant_id);
ALTER TABLE ONLY public.audit
    ADD CONSTRAINT audit_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.channels
    ADD CONSTRAINT channels_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.edges
    ADD CONSTRAINT edges_pkey PRIMARY KEY (source, target);
ALTER TABLE ONLY public.held_bodies
    ADD CONSTRAINT held_bodies_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.incidents
    ADD CONSTRAINT incidents_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.links
    ADD CONSTRAINT links_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.log_search
    ADD CONSTRAINT log_search_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.log_totals
    ADD CONSTRAINT log_totals_pkey PRIMARY KEY (event_type, hour, provider, signature_status, handler, has_error);
ALTER TABLE ONLY public.messages
    ADD CONSTRAINT messages_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.org_admins
    ADD CONSTRAINT org_admins_pkey PRIMARY KEY (org_id, email);
ALTER TABLE ONLY public.orgs
    ADD CONSTRAINT orgs_pkey PRIMARY KEY (org_id);
ALTER TABLE ONLY public.paddle_webhook_events
    ADD CONSTRAINT paddle_webhook_events_pkey PRIMARY KEY (event_id);
ALTER TABLE ONLY public.paddle_webhook_ingress_logs
    ADD CONSTRAINT paddle_webhook_ingress_logs_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.paidup_changes
    ADD CONSTRAINT paidup_changes_pkey PRIMARY KEY (seq);
ALTER TABLE ONLY public.paidup_checkouts
    ADD CONSTRAINT paidup_checkouts_pkey PRIMARY KEY (request);
ALTER TABLE ONLY public.paidup_credential_uses
    ADD CONSTRAINT paidup_credential_uses_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.paidup_dismissals
    ADD CONSTRAINT paidup_dismissals_pkey PRIMARY KEY (account, kind, cause);
ALTER TABLE ONLY public.paidup_emulator
    ADD CONSTRAINT paidup_emulator_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.paidup_erasures
    ADD CONSTRAINT paidup_erasures_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.paidup_leases
    ADD CONSTRAINT paidup_leases_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.paidup_plans
    ADD CONSTRAINT paidup_plans_pkey PRIMARY KEY (app_key, plan_key);
ALTER TABLE ONLY public.paidup_recovery_codes
    ADD CONSTRAINT paidup_recovery_codes_pkey PRIMARY KEY (user_id, code_hash);
ALTER TABLE ONLY public.paidup_standings
    ADD CONSTRAINT paidup_standings_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.paidup_subscriptions
    ADD CONSTRAINT paidup_subscriptions_pkey PRIMARY KEY (name, account);
ALTER TABLE ONLY public.paidup_trial_notices
    ADD CONSTRAINT paidup_trial_notices_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (token_hash);
ALTER TABLE ONLY public.standing_classes
    ADD CONSTRAINT standing_classes_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.standing_documents
    ADD CONSTRAINT standing_documents_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.standing_ends
    ADD CONSTRAINT standing_ends_pkey PRIMARY KEY (id, app);
ALTER TABLE ONLY public.state
    ADD CONSTRAINT state_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.sync_runs
    ADD CONSTRAINT sync_runs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_email_key UNIQUE (email);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (id);
CREATE INDEX access_known_due ON public.access_known USING btree (recheck_at) WHERE (recheck_at IS NOT NULL);
CREATE INDEX access_pending_by_subject ON public.access_pending USING btree (subject);
CREATE INDEX attempts_by_message ON public.attempts USING btree (message_id);
CREATE INDEX erasures_by_person ON public.paidup_erasures USING btree (person);
CREATE INDEX erasures_to_refresh ON public.paidup_erasures USING btree (name) WHERE ((lifted_at IS NOT NULL) AND (customer_id IS NOT NULL));
CREATE INDEX events_by_subject ON public.paddle_webhook_events USING btree (subject);
CREATE INDEX events_failed ON public.paddle_webhook_events USING btree (event_id) WHERE (processing_error IS NOT NULL);
CREATE INDEX events_manual ON public.paddle_webhook_events USING btree (subject) WHERE (provider = 'manual'::text);
CREATE INDEX events_stale ON public.paddle_webhook_events USING btree (event_id) WHERE (stale = 1);
CREATE INDEX held_by_address ON public.held_bodies USING btree (address, seq, size);
CREATE INDEX held_by_time ON public.held_bodies USING btree (received_at, provider, diagnosis);
CREATE INDEX links_by_subject ON public.links USING btree (subject);
CREATE INDEX log_by_handler ON public.paddle_webhook_ingress_logs USING btree (handler, received_at, seq);
CREATE INDEX log_by_time ON public.paddle_webhook_ingress_logs USING btree (received_at, seq);
CREATE INDEX log_by_type ON public.paddle_webhook_ingress_logs USING btree (event_type, received_at, seq);
CREATE INDEX log_errors ON public.paddle_webhook_ingress_logs USING btree (received_at, seq) WHERE (error IS NOT NULL);
CREATE INDEX log_failed ON public.paddle_webhook_ingress_logs USING btree (event_key) WHERE (processing_error IS NOT NULL);
CREATE INDEX log_other_providers ON public.paddle_webhook_ingress_logs USING btree (received_at, seq) WHERE (provider <> 'paddle'::text);
CREATE INDEX messages_by_channel ON public.messages USING btree (channel_id, id);
CREATE INDEX messages_by_event ON public.messages USING btree (event_key) WHERE (event_key IS NOT NULL);
CREATE INDEX messages_by_time ON public.messages USING btree (created_at);
CREATE INDEX messages_due ON public.messages USING btree (channel_id, priority, next_attempt_at, id) WHERE (status = 'pending'::text);
CREATE INDEX messages_failed ON public.messages USING btree (channel_id) WHERE (status = 'failed'::text);
CREATE INDEX messages_missed ON public.messages USING btree (channel_id) WHERE (status = 'missed'::text);
CREATE INDEX messages_unrouted ON public.messages USING btree (next_attempt_at, id) WHERE (status = 'unrouted'::text);
CREATE INDEX org_admins_by_email ON public.org_admins USING btree (email);
CREATE INDEX paidup_events_by_buyer ON public.paddle_webhook_events USING btree (buyer, subject) WHERE (buyer IS NOT NULL);
CREATE INDEX paidup_subscriptions_by_account ON public.paidup_subscriptions USING btree (account);
CREATE INDEX paidup_trial_notices_by_end ON public.paidup_trial_notices USING btree (ends_at);
CREATE INDEX standing_ends_by_time ON public.standing_ends USING btree (ends_at);
CREATE INDEX standings_by_class ON public.paidup_standings USING btree (class);
CREATE INDEX standings_due ON public.paidup_standings USING btree (recheck_at) WHERE (recheck_at IS NOT NULL);
CREATE INDEX standings_flagged ON public.paidup_standings USING btree (flagged_at) WHERE (flagged_at IS NOT NULL);
CREATE INDEX standings_in_order ON public.paidup_standings USING btree (sort_key, id);
CREATE INDEX totals_valid_types ON public.log_totals USING btree (event_type) WHERE ((hour = '-1'::integer) AND (signature_status = 'valid'::text));
