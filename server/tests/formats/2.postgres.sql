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
    erasures bigint DEFAULT 0 NOT NULL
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
    created_at bigint NOT NULL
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
    stale bigint DEFAULT 1 NOT NULL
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
    sources bytea NOT NULL
);
CREATE TABLE public.paidup_checkouts (
    request text NOT NULL,
    claim text NOT NULL,
    created_at bigint NOT NULL,
    transaction_id text,
    url text
);
CREATE TABLE public.paidup_dismissals (
    account bigint NOT NULL,
    kind text NOT NULL,
    cause bigint NOT NULL
);
CREATE TABLE public.paidup_erasures (
    name bigint NOT NULL,
    person bigint NOT NULL,
    erased_at bigint NOT NULL,
    lifted_at bigint,
    customer_id text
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
    search bytea NOT NULL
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
INSERT INTO public._sqlx_migrations VALUES (1, 'start', '2026-12-23 06:32:30.549814+00', true, '\xbb42a8f05fbd3f65d18fd75825102bb3e9845715b47dea612c453b3684417ca6592f880d722aa34ed97f35e929d2703d', 114305901);
INSERT INTO public._sqlx_migrations VALUES (2, 'accounts', '2026-12-23 06:32:30.549814+00', true, '\x994f7418b3da09556f0601ebb50019d23e4b358e79ec5cae39499f3d29ccdc5a84506615917d516abe8ab69c601bf59b', 63539786);
INSERT INTO public.api_keys VALUES ('01a2a199-fb80-74d5-a252-28508107443e', '30ba29727badf3bb6be01dc4d866e6d3a7793ff71b091b22273cf1e929db8ee1', 'stored', 'read', '6789', 1798007552940761);
INSERT INTO public.apps VALUES ('teams', 'tenant_teams', '{"app_key":"teams","name":null,"price_ids":["pri_teams","pri_yearly"],"product_ids":[],"source_tenant_id":"tenant_teams"}');
INSERT INTO public.apps VALUES ('notes', NULL, '{"app_key":"notes","name":null,"price_ids":[],"product_ids":[],"source_tenant_id":null}');
INSERT INTO public.attempts VALUES ('01a2a199-fee0-759e-b6d2-def8bed6bee7', 1798007554326006, 200, '{"code":0,"ok":true}', NULL, 9);
INSERT INTO public.audit VALUES ('01a2a199-f6d6-7113-9893-ca709575bd91', 1798007551702860, 'command line', 'user.add', 'admin@paidup.local', 'superadmin');
INSERT INTO public.audit VALUES ('01a2a199-f7d5-73d1-a583-22e71ce5f5a2', 1798007551957506, 'X-Admin-Secret', 'app.put', 'teams', '{"app_key":"teams","name":null,"price_ids":["pri_teams","pri_yearly"],"product_ids":[],"source_tenant_id":"tenant_teams"}');
INSERT INTO public.audit VALUES ('01a2a199-f82c-74f2-904b-33488b0f7fb5', 1798007552044351, 'X-Admin-Secret', 'org.put', 'org_ada', 'admins: 1');
INSERT INTO public.audit VALUES ('01a2a199-f98e-751a-9509-99dfbdda6694', 1798007552398341, 'X-Admin-Secret', 'user.add', 'ada@example.com', 'member');
INSERT INTO public.audit VALUES ('01a2a199-fbaf-7411-8f98-d60e6ec32130', 1798007552943815, 'command line', 'key.create', 'stored', 'read');
INSERT INTO public.audit VALUES ('01a2a199-fbee-7332-b325-5566d4ed5f21', 1798007553006731, 'X-Admin-Secret', 'link.put', 'sub_bob', 'org org_linked');
INSERT INTO public.audit VALUES ('01a2a199-fc30-767d-a331-4cc51ab477b3', 1798007553072941, 'X-Admin-Secret', 'channel.add', 'http at 127.0.0.1', NULL);
INSERT INTO public.audit VALUES ('01a2a19a-01c1-700c-b918-9fcd0c9cbda4', 1798007554497328, 'X-Admin-Secret', 'app.put', 'notes', '{"app_key":"notes","name":null,"price_ids":[],"product_ids":[],"source_tenant_id":null}');
INSERT INTO public.audit VALUES ('01a2a19a-022c-77b1-9f92-3b3fc60f4552', 1798007554604792, 'X-Admin-Secret', 'plan.put', 'notes/pro', '{"days":null,"features":["sso"],"kind":"paid","limits":{"pages":"unlimited"},"name":null,"per_unit":{"seats":2},"plan_key":"pro","price_ids":[],"product_ids":[],"rank":0}');
INSERT INTO public.audit VALUES ('01a2a19a-0325-7677-bdfd-f7977178c58e', 1798007554853766, 'X-Admin-Secret', 'grant.put', 'kept', 'notes/pro');
INSERT INTO public.audit VALUES ('01a2a19a-0386-7777-b785-62824026c311', 1798007554950472, 'X-Admin-Secret', 'grant.put', 'revoked', 'notes/pro');
INSERT INTO public.audit VALUES ('01a2a19a-03c1-75c9-9710-2f0586ca329e', 1798007555009173, 'X-Admin-Secret', 'grant.revoke', 'revoked', 'notes/pro');
INSERT INTO public.audit VALUES ('01a2a19a-04df-745e-b459-65da3ea07384', 1798007555296019, 'X-Admin-Secret', 'customer.erase', 'ctm_bob', '1 events');
INSERT INTO public.audit VALUES ('01a2a19a-0542-7297-9ace-b0b8163d15cc', 1798007555394524, 'X-Admin-Secret', 'finding.dismiss', 'sub_cy', 'no_owner');
INSERT INTO public.audit VALUES ('01a2a19a-08ba-77d7-bc1f-29bfe0d8ab82', 1798007556282980, 'X-Admin-Secret', 'user.add', 'help@example.com', 'support');
INSERT INTO public.audit VALUES ('01a2a19a-0d48-71e2-9b01-d428a60eb16e', 1798007557448654, 'help@example.com', 'user.totp_add', 'help@example.com', NULL);
INSERT INTO public.channels VALUES ('01a2a199-fc25-7763-b235-efbda125ce64', NULL, 'http', 'http://127.0.0.1:45527/', 'adjustment.*', 'prod', NULL, 'whsec_b2YgdGhlIHN0b3JlZCBmb3JtYXRzIG9ubHk=', 1, NULL, 0, 1798007553061347, NULL, NULL, NULL);
INSERT INTO public.counters VALUES (20, 1, 1, 1728, 10, 20, 14, 0, 1856764880685851498, 3);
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
INSERT INTO public.held_bodies VALUES (12, 1798007553912923, 1728, 'paddle', '127.0.0.1', 'wrong_secret', 'ts=1798007553;h1=182aab5b7e6fa191e35264c57bb8ded0bb7286b169480cf61b052f77b41b5256', '\x7b2264617461223a7b2263757272656e745f62696c6c696e675f706572696f64223a7b22656e64735f6174223a22323032372d30312d30325430363a33323a33332e3030305a222c227374617274735f6174223a22323032362d31322d30335430363a33323a33332e3030305a227d2c22637573746f6d5f64617461223a7b226170705f6b6579223a227465616d73222c226f72675f6964223a226f72675f657665222c2273636f7065223a226170705f656e7469746c656d656e74222c22736f757263655f74656e616e745f6964223a2274656e616e745f7465616d73227d2c22637573746f6d65725f6964223a2263746d5f657665222c226964223a227375625f657665222c226974656d73223a5b7b227072696365223a7b2262696c6c696e675f6379636c65223a7b226672657175656e6379223a312c22696e74657276616c223a226d6f6e7468227d2c226964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73227d2c227175616e74697479223a357d5d2c227363686564756c65645f6368616e6765223a6e756c6c2c22737461747573223a22616374697665222c22757064617465645f6174223a22323032362d31322d30335430363a33323a33332e3030303030305a227d2c226576656e745f6964223a226576745f7375625f6576655f393830222c226576656e745f74797065223a22737562736372697074696f6e2e75706461746564222c226e6f74696669636174696f6e5f6964223a226e74665f7375625f6576655f393830222c226f636375727265645f6174223a22323032362d31322d30335430363a33323a33332e3030303030305a227d');
INSERT INTO public.incidents VALUES ('alert.processing_failed', 1798007553482640);
INSERT INTO public.links VALUES ('sub_bob', -7575095260625120756, 'org_linked', NULL);
INSERT INTO public.log_totals VALUES ('customer.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('customer.updated', 1798005600000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1798005600000000, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('', 1798005600000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1798005600000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO public.log_totals VALUES ('', 1798005600000000, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO public.log_totals VALUES ('transaction.completed', -1, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('transaction.completed', 1798005600000000, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO public.log_totals VALUES ('', 1798005600000000, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO public.log_totals VALUES ('adjustment.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('adjustment.updated', 1798005600000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('', 1798005600000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('product.created', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('product.created', 1798005600000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('', 1798005600000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1798005600000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.messages VALUES ('01a2a199-fee0-759e-b6d2-def8bed6bee7', '01a2a199-fc25-7763-b235-efbda125ce64', 'adjustment.updated', 'evt_adj_dee_999', NULL, 0, 'success', 1, 0, NULL, 1798007553740106);
INSERT INTO public.org_admins VALUES ('org_ada', 'ada@example.com');
INSERT INTO public.orgs VALUES ('org_ada', NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_ada_980', 'paddle', 'subscription.updated', 1798007553150831, -1491145649328363931, 0, 0, NULL, '\x9ca6706164646c65af6576745f7375625f6164615f393830b4737562736372697074696f6e2e75706461746564cf000661b4ecac8240cf000661b4ecac8240c2c2a763746d5f616461c0c096a76f72675f616461c0c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6e9ba77375625f616461a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000664106be9c240c0c0c0c2c0c0', '\x28b52ffd606f01950a00769640205069ab03a60ea294da48eca60385244988e2e26616ec462a6f69f4c0515555d53a0034003800517f1a041987c110e8970d7f7e801002409074204900191cc8302063e040c7d33b155cbc67d257636f9d4a304b127650cdfb5ed433e9d9b9ce04e950d93e44a8b4be6d4ede56ab2f36f8f3e6553669d6bccab97cfabaa6f0e7b9327d319578ede750c9eda72faba09c4ba5b486016a6d12d72a14fe243401e94bb3e68c0b3f4d7b4ee36acffdb0e79a2b9a9bf2f424176f9bd98f217d51deb8b00f91e8a267d257d973671002da10cddc58a73204ebc63f07e0c6dab1a7f010e1d24704054af56277b13fcddacee5e2cf77c15af3e9307636fc4992c8e99be054681d002b86801f42c0d08725466d46feafd530d0a7e5e6c8c6bec25c0106b7750d8f739e775160ce010b8ed088ac819200c865aec5701e4107d251420a035e32a85653645d9c07a2836e8eda9419', 0);
INSERT INTO public.paddle_webhook_events VALUES ('evt_ctm_ada_980', 'paddle', 'customer.updated', 1798007553318522, 8501968490077831550, 0, 0, NULL, '\x9ca6706164646c65af6576745f63746d5f6164615f393830b0637573746f6d65722e75706461746564cf000661b4ecac8240cf000661b4ecac8240c2c2a763746d5f616461af616461406578616d706c652e636f6dc096c0c0c0c0c2c081a8437573746f6d657291a763746d5f616461', '\x28b52ffd600900f50400f20a211d80a5d501968dfc16df2fdf7a93b20c76336e8e49c46d5dfc051666c608081277a1d1ef41d6bacc600ddfcd09841dec24eef37c10f40fa1a0542bacfab1c237051738444a89521627209d010d86021df47cab5adcba8e78735658af3e9fc4d64e6e5a8b2fcf4edfcd75a972bdcf2f76730797e076381d60005dfa7c63eaf84b5e5bd797080022e629d087234625860c809267466631349f057006', 0);
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_cy_980', 'paddle', 'subscription.updated', 1798007553436818, 6439277104734387738, 0, 0, 'This entitlement event names no owner, and no other event or link does.', '\x9ca6706164646c65ae6576745f7375625f63795f393830b4737562736372697074696f6e2e75706461746564cf000661b4ecac8240cf000661b4ecac8240c2c2a663746d5f6379c0c096c0c0c0c0c2c081ac537562736372697074696f6e9ba67375625f6379a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000664106be9c240c0c0c0c2c0c0', '\x28b52ffd602401750900c6143c206067ab0366ddae10d156fe366248126e231f01e0d43aaafd9f0aa2510441c005350031003200c651300c1d57cb9f1720840808920e241910c1818c0232020e743cbd97928cf74c3a7b2d2e54096eceb5836ade18a79e495fbdd8993b171b114e173d93beda223c63902e93edc3943f5f5425ad4f674dc56dde645db7e65510aea72f7c2a55f25a4efd691014df042f852ab66eb255a8fc396800d2976ecd6b2e7e9a1761eb642fc29fcb646dab16617345f34b9eee9612b7b9fd14d217e5fa10cdfc5a2f6d88d68f7f4ee0d71ab6a8f230e5d24702034ab5b2bccafe346c7b31387fbe4a6b5d4f97b357cb1fe726a71600274600fd1230c841095c97915f6735fcf374fc310158dad3b63094ac6b789ceb23b6b870129a9611df0bc0b93105d8748b3c101d7473d4a6cc', 0);
INSERT INTO public.paddle_webhook_events VALUES ('evt_txn_dee_991', 'paddle', 'transaction.completed', 1798007553700609, 1297921350760747211, 0, 0, NULL, '\x9ca6706164646c65af6576745f74786e5f6465655f393931b57472616e73616374696f6e2e636f6d706c65746564cf0006629234eda240cf0006629234eda240c2c2a763746d5f646565c0c096a76f72675f646565c0c0a57465616d73c2ac74656e616e745f7465616d7381ab5472616e73616374696f6e9fa774786e5f646565c0c0a9636f6d706c65746564cf0006629234eda240a8436865636b6f757492cd0b54a3555344cd0b54c2909193a97072695f7465616d73a970726f5f7465616d730590cf000664edb42ae240c0c2', '\x28b52ffd60c4018d0b0096d84521404dab03789363056a23312bfb944d08f4b102ff8c4cb46ae0bb0b8d1815457141410039003c00ba9a4a8c627d2faa9fa65f36542009e44810c0c5fa06fa6afbd4258597b165fc3ce1380e008502250a34701c04208904490c244772f4ceb494b165bc819e9deb8dad6b69f574690d9b93b593aa171bfc79b32eca7a9b3539974757d714fcb9ea425f9b94d77e0e97d43e3aa30dc9b94c4b6b18d5cf0b0c108e1ecabef6b3d008a033bdcd191d7e9af69c8aab3df7b3cf3116195d996254527855ed736f28a0c3457b39a27f9ae6c7b1488e9e16e753b25bbf810ed966ef45a51a43f3532dc37663006edb2a21e76ba68f2c1629f583ea83fe349dcb456edb6e9f828c087fbeb495b9a5a9a3c3d8d9f0e70c85383a6f21002cf61426740205471827bfd530d0a7cbe688ce7a454008208034c56342a8c2353cd9b13e4788c9aed65cdb2d52413aaf1a9d29e0d6a858c82ee880c2ee4a61d84b0ed56a8aac8be13282c2a0ac529b06d30ead2933', 0);
INSERT INTO public.paddle_webhook_events VALUES ('evt_adj_dee_999', 'paddle', 'adjustment.updated', 1798007553740106, 1297921350760747211, 0, 0, NULL, '\x9ca6706164646c65af6576745f61646a5f6465655f393939b261646a7573746d656e742e75706461746564cf0006633323a8a240cf0006633323a8a240c2c2a763746d5f646565c0c096c0c0c0c0c2c081aa41646a7573746d656e749ca761646a5f646565a6526566756e64c3c2c2c392cd0b54a355534490c0a774786e5f646565c0c0', '\x28b52ffd606a00750600628d271f6067ab0306b5bfb9fca5f69532214500844a3de900036ddc85c92000807301cb1d6fba9003b96b3e26bcad72180f4c6d18865267f66d99f5499800118a225391062490d2201506868492d357c5f6ca96e8e3248987d3bb20de0a0e9bbefb248c90919c6ed230d1bbfb982de3deb2a8d3305e0f0f4c7dbccb94f2e53443d45bc51d02040c38bdcc2d85586ddf8bcbc7acc5639fd3cd215fea26ad57e6261100274600ca0a38893e30b63d19d9c1900350a23f9689140601ee42c8b3c5000a66ac5a860339c86ced29cc32', 0);
INSERT INTO public.paddle_webhook_events VALUES ('grant_01a2a19a-0307-769a-8a4f-57eb8be4074b', 'manual', 'grant.created', 1798007554824071, 3858654140568588775, 0, 0, NULL, '\x9ca66d616e75616cd92a6772616e745f30316132613139612d303330372d373639612d386134662d353765623862653430373462ad6772616e742e63726561746564cf00066347419bd358c0c2c2c0c0c096a76f72675f666179c0c0c0c2c081a54772616e7498a46b657074a56e6f746573a370726f03c0a94120706172746e6572ae582d41646d696e2d536563726574c2', '\x28b52ffd601100350600528e2b2060479d03531d972fba7b71dec346b644ea840a8a8f8d1c50e386d6401a8260d109ef656607d47b128d4111bc9d61414bfa3cef6bd6086078fb83912e47cddba7d13ef5d34f2583e721c7b73f85e2f3d1367c6f9f16e162d4270449af1d7a34b1cf4f7a700e4387e1f31d17916b2da3901c08c2d64a1456b4b7ba6699258681cf37dbbacc046c9c3abf1c6c1dbb24cb32441d0e4d942a024cb1652ca54aa1052d96eba7ecbcbd795cbf3dd8230407005e070e3e5c3333fac62344aa51ba223977a6a0', 0);
INSERT INTO public.paddle_webhook_events VALUES ('grant_01a2a19a-036d-7464-8cc4-383f9cb77bdb', 'manual', 'grant.created', 1798007554926163, 6315403473478144183, 0, 0, NULL, '\x9ca66d616e75616cd92a6772616e745f30316132613139612d303336642d373436342d386363342d333833663963623737626462ad6772616e742e63726561746564cf00066347419d61c8c0c2c2c0c0c096a76f72675f666179c0c0c0c2c081a54772616e7498a77265766f6b6564a56e6f746573a370726f03c0a94120706172746e6572ae582d41646d696e2d536563726574c2', '\x28b52ffd60140055060022ce2b2150679d0343115186f02605ede7876c574d62a290c5fdaffff50e1f3c23aa2aec01076f65a7026ba1c433ac81b733246829afcebacd19010c6f5fa84865c55bbd3adaa7867a532ab83ae4f8f6cd285e5da10df7ed93229a18f32a8aa46d8fa04ce8d5a73c340fc3871170a1ac18630981419244616c6114a3bdb379ca2c3907affeb453d905689c5add798ea2388e391ccbb110e79685141065bdc2c156324612d2604d6ff2f3f60735bdbad01b0408005e078e3f5c6373b4abe3ef306ca41aa52b9273670a0a', 0);
INSERT INTO public.paddle_webhook_events VALUES ('grant_01a2a19a-03b9-7364-b8c1-608a0a6455b3', 'manual', 'grant.revoked', 1798007555001558, 6315403473478144183, 0, 0, NULL, '\x9ca66d616e75616cd92a6772616e745f30316132613139612d303362392d373336342d623863312d363038613061363435356233ad6772616e742e7265766f6b6564cf00066347419e8aa8c0c2c2c0c0c096a76f72675f666179c0c0c0c2c081a54772616e7498a77265766f6b6564a56e6f746573a370726f03c0a94120706172746e6572ae582d41646d696e2d536563726574c3', '\x28b52ffd6014002d0600d28d2a206047d506531adfdf9a88a2a8c736fc3dc17ac12963d1d6a8dea0074c43102c1a096f654707d84688c7c008dececea0a9fc3aeb36e70330bc7ddd94cad3b3fa65b4571df52675f075c7efed9bd2fbfaa4edf6ed951e98f7f24b92a86d97a244e8d7ab2c602076102f442c108fe34810952529da3b99479929c7715f7ff4e012ca01faaa5e379ae3282089a920c20a476958013112b63406b25c8a14c80299de64e8ed4fc4f46a428f1008005e078e3f5c6373f45563771821528dd215c9b9330505', 0);
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_bob_980', 'paddle', 'subscription.updated', 1798007553381438, -7575095260625120756, 0, 1, NULL, '\x9ca6706164646c65af6576745f7375625f626f625f393830b4737562736372697074696f6e2e75706461746564cf000661b4ecac8240cf000661b4ecac8240c2c2a763746d5f626f62c0c096a76f72675f626f62c0c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6e9ba77375625f626f62a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000664106be9c240c0c0c0c2c0c0', '\x28b52ffd606f01950a00769640205069ab03a60ea294da486cd9814292e06ac12433dd1c93c25b3278e0a8aaaa6a3a0034003800537f1a041987c138745c2d7f5e80102a20483a9074400407320cc80838d0f1f45e4a32de33e9ecb5b85025b839d712d5bc314e3d93be7ab13301e952d94ea6545ae3362fde56ab713ef9f3e655d6756b5e05e17afac2a7f2e7c94bd2595389f87e2e95b5fdf4651114844b29af658aad9b6c152a7f0e1a80f4a55bf39a093fcd8b50277b11feb4089b2b9a9ff274b716719bdb8f217d51de99b011e174d133e9ab2dc2330601fa10cdfc5a2f6d88d68f7f5ee0d71ab6a8329972e9238101a57ab1bbd89f866d2f06e7cf77d15ad7d3e5ecd5f2c7b9c9e99be0a5d01d002b86801f42c0d08725466d46feafd530d0a7e5e6c8c6bec25c0106b7750d8f739e775160ce010b8ed088ac819200c865aec5701e4107d251420a035e32a85653645d9c07a2836e8eda9419', 0);
INSERT INTO public.paddle_webhook_ingress_logs VALUES (4, 1798007553118305, 1796279553000000, 200, 32526, 0, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a2a199-fc5e-76d2-89ae-c4661b26f86c', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (5, 1798007553256150, 1796279553000000, 200, 8627, 1, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a2a199-fce8-7b95-a4b7-d8426d0aaf00', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (6, 1798007553301544, 1796279553000000, 200, 16978, 0, 0, 'evt_ctm_ada_980
ntf_ctm_ada_980
ctm_ada', '01a2a199-fd15-7d3c-a262-af6a3a883884', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_ctm_ada_980', 'evt_ctm_ada_980', 'customer.updated', 'ntf_ctm_ada_980', NULL, NULL, NULL, NULL, NULL, 'ctm_ada', NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (7, 1798007553338514, 1796279553000000, 200, 42924, 0, 0, 'evt_sub_bob_980
ntf_sub_bob_980
ctm_bob
sub_bob
org_bob
tenant_teams', '01a2a199-fd3a-7e80-94b8-82c8c4cb0b64', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_bob_980', 'evt_sub_bob_980', 'subscription.updated', 'ntf_sub_bob_980', 'app_entitlement', NULL, 'org_bob', 'tenant_teams', 'teams', 'ctm_bob', 'sub_bob', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (8, 1798007553416168, 1796279553000000, 200, 20650, 0, 0, 'evt_sub_cy_980
ntf_sub_cy_980
ctm_cy
sub_cy', '01a2a199-fd88-7c9f-b26d-5d41bbcecb35', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_cy_980', 'evt_sub_cy_980', 'subscription.updated', 'ntf_sub_cy_980', 'app_entitlement', NULL, NULL, NULL, NULL, 'ctm_cy', 'sub_cy', NULL, 'This entitlement event names no owner, and no other event or link does.', 'This entitlement event names no owner, and no other event or link does.', NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (9, 1798007553549254, 1797229953000000, 200, 151355, 0, 0, 'evt_txn_dee_991
ntf_txn_dee_991
ctm_dee
txn_dee
org_dee
tenant_teams', '01a2a199-fe0d-7301-9e38-b7b1b25f6850', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_txn_dee_991', 'evt_txn_dee_991', 'transaction.completed', 'ntf_txn_dee_991', 'app_entitlement', NULL, 'org_dee', 'tenant_teams', 'teams', 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (10, 1798007553733229, 1797921153000000, 200, 6877, 0, 0, 'evt_adj_dee_999
ntf_adj_dee_999
ctm_dee
txn_dee', '01a2a199-fec5-7ccf-9944-76d06930d87b', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_adj_dee_999', 'evt_adj_dee_999', 'adjustment.updated', 'ntf_adj_dee_999', NULL, NULL, NULL, NULL, NULL, 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (11, 1798007553820475, 1797921153000000, 200, 8255, 0, 0, 'evt_pro_a_999
ntf_pro_a_999', '01a2a199-ff1c-715b-9aa6-4cc3272b98f2', 'paddle', '/api/webhooks/paddle', 'valid', 'ignored', NULL, 'evt_pro_a_999', 'product.created', 'ntf_pro_a_999', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (12, 1798007553912923, 1796279553000000, 400, 41823, 0, 0, 'evt_sub_eve_980
ntf_sub_eve_980
ctm_eve
sub_eve
org_eve
tenant_teams', '01a2a199-ff78-7c54-8259-6a2cc279d7c9', 'paddle', '/api/webhooks/paddle', 'invalid', 'none', NULL, 'evt_sub_eve_980', 'subscription.updated', 'ntf_sub_eve_980', 'app_entitlement', NULL, 'org_eve', 'tenant_teams', 'teams', 'ctm_eve', 'sub_eve', NULL, 'The signature matches none of the configured secrets.', NULL, 'wrong_secret', NULL, '127.0.0.1');
INSERT INTO public.paidup_changes VALUES (2, 1, '\x611d43d1bd968d93', '\x');
INSERT INTO public.paidup_changes VALUES (3, 0, '\x0cd2b1bafedadf96', '\x0ee99d7b34bb8012');
INSERT INTO public.paidup_changes VALUES (4, 0, '\x65e669afee624eeb', '\x611d43d1bd968d937e41a7de4b0ffd75');
INSERT INTO public.paidup_changes VALUES (6, 0, '\x7e41a7de4b0ffd75', '\x68c8e7bca2a3629b');
INSERT INTO public.paidup_changes VALUES (7, 0, '\x0cd2b1bafedadf96', '\xa2fbb52eeb972b83212aca0658b2d495');
INSERT INTO public.paidup_changes VALUES (8, 0, '\x1abefff568e85c59', '\xfb214094e9b3b701');
INSERT INTO public.paidup_changes VALUES (9, 0, '\xcb507d8297240312', '\xbd68aabc92b45408053c0ead1e008431');
INSERT INTO public.paidup_changes VALUES (10, 0, '\xcb507d8297240312', '\xbd68aabc92b45408');
INSERT INTO public.paidup_changes VALUES (15, 0, '\xe751ae2f7fb18c35', '\xd76e7a7b5609c45a');
INSERT INTO public.paidup_changes VALUES (16, 0, '\xb7d0eea9ffd1a457', '\xd76e7a7b5609c45a');
INSERT INTO public.paidup_changes VALUES (17, 0, '\xb7d0eea9ffd1a457', '\xd76e7a7b5609c45a');
INSERT INTO public.paidup_changes VALUES (18, 0, '\x0cd2b1bafedadf96', '\x');
INSERT INTO public.paidup_changes VALUES (19, 0, '\x212aca0658b2d4950ee99d7b34bb8012', '\x');
INSERT INTO public.paidup_changes VALUES (20, 0, '\xfb214094e9b3b701', '\x');
INSERT INTO public.paidup_dismissals VALUES (123765330571960827, 'no_owner', 6439277104734387738);
INSERT INTO public.paidup_erasures VALUES (-7650293775854851551, 1034737879907671635, 1798007555089926, NULL, 'ctm_bob');
INSERT INTO public.paidup_erasures VALUES (-7575095260625120756, 1034737879907671635, 1798007555089941, NULL, NULL);
INSERT INTO public.paidup_plans VALUES ('notes', 'pro', '{"days":null,"features":["sso"],"kind":"paid","limits":{"pages":"unlimited"},"name":null,"per_unit":{"seats":2},"plan_key":"pro","price_ids":[],"product_ids":[],"rank":0}');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', '2c35e138536c16bb086635b4d02ddc607e21ded46883e8248396f83b12a85118');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', 'd68761e70b5927718f634f0ad80d8fb3a78a3b8e64d4bd7b030d1d563ee772c3');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', '06514594998b94b9794f8ec3b6af4e3bf3f77d554e71cd75ed8e5a2218c55d49');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', '0e7c79fe96d8d0808bbd39cc0e31f8618ed2fec6ec2519f1dd784f413164caa8');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', '509e4dbb5c183f41321f59430f09498d3e5907fcac1ee4cdf7cd8bf9d9844471');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', '67a8e226fbc595d342c86bd338d97e16fb8aa110a85cedc01db828828df11336');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', '7cf47ee5d0fafbaa77049adb331f10a601af6b8c0e5170994834bbbf0e2bed32');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', '0a0022670e9bcbe1befdd8d8722af539dd5536bc943eb838bcce0f4bd068efef');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', '309e32d4563928adad12086c30f079e08a733bb2d122d32a382acc6d74436b44');
INSERT INTO public.paidup_recovery_codes VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', '7e7975539150b693f71dff5331233649aacd44b87b059e644853ef7eba6f6e2b');
INSERT INTO public.paidup_standings VALUES (-7814424036414120607, 2600447453938698818, 5, -7266397897318083373, -3462981855604136395, 0, NULL, 1799476353000000, '\x6f72675f616461', '\x7b226f72675f6964223a226f72675f616461227d', '\x616461406578616d706c652e636f6d0a63746d5f6164610a6f72675f6164610a7375625f616461');
INSERT INTO public.paidup_standings VALUES (3567976936536685573, 5985428585652747045, 8, -2684991286448650986, 6457022656887053988, 0, NULL, NULL, '\x6f72675f646565', '\x7b226f72675f6964223a226f72675f646565227d', '\x63746d5f6465650a6f72675f6465650a74786e5f646565');
INSERT INTO public.paidup_standings VALUES (1333271323788306702, 2600447453938698818, 7, -3771859169591158473, 1184184174934546493, 0, NULL, 1799476353000000, '\x6f72675f6c696e6b6564', '\x7b226f72675f6964223a226f72675f6c696e6b6564227d', '\x63746d5f626f620a6f72675f6c696e6b65640a7375625f626f62');
INSERT INTO public.paidup_standings VALUES (6540362825892261591, 1959362516309927064, 10, -5084525816709424081, 8339849947501332172, 0, NULL, NULL, '\x6f72675f666179', '\x7b226f72675f6964223a226f72675f666179227d', '\x6b6570740a6f72675f6661790a7265766f6b6564');
INSERT INTO public.paidup_standings VALUES (123765330571960827, 4945785867751643835, 6, 5502682198790356490, -2798418927607019417, 0, NULL, 1799476353000000, '\x63746d5f6379', '\x7b22637573746f6d65725f6964223a2263746d5f6379227d', '\x63746d5f63790a7375625f6379');
INSERT INTO public.sessions VALUES ('00cc10d53354510abf6998f6ba754f961a141b5e8ebc682c199248060dcb46d3', '01a2a199-f98d-77c5-9732-ec712a799a99', 1799217152695111, NULL);
INSERT INTO public.sessions VALUES ('1f3c4d2ca0b37913f1e7245a2467fff40aeec37c41e868b4ea275e29941c8bf0', '01a2a19a-08b3-70b3-ad0e-6eb776a490ad', 1799217156780780, NULL);
INSERT INTO public.standing_classes VALUES (2600447453938698818, 2, '\x7b22616374697665223a747275652c226861735f6f776e6572223a747275652c2261707073223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b5d7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22706c616e73223a5b5d2c22726561736f6e73223a5b22616374697665225d7d5d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_classes VALUES (5985428585652747045, 1, '\x7b22616374697665223a66616c73652c226861735f6f776e6572223a747275652c2261707073223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b5d7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b22726566756e646564225d7d5d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_classes VALUES (1959362516309927064, 1, '\x7b22616374697665223a747275652c226861735f6f776e6572223a747275652c2261707073223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a747275652c22706c616e73223a5b2270726f225d2c22726561736f6e73223a5b226772616e746564222c227265766f6b6564225d7d5d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_classes VALUES (4945785867751643835, 1, '\x7b22616374697665223a747275652c226861735f6f776e6572223a66616c73652c2261707073223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a66616c73652c22706c616e73223a5b5d2c22726561736f6e73223a5b5d7d2c7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22706c616e73223a5b5d2c22726561736f6e73223a5b22616374697665225d7d5d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_documents VALUES (6540362825892261591, '\x7b226163636f756e74223a7b226f72675f6964223a226f72675f666179227d2c22656d61696c223a6e756c6c2c226e616d65223a6e756c6c2c2276657273696f6e223a302c22616374697665223a747275652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a226e6f746573222c22616374697665223a747275652c22726561736f6e223a226772616e746564222c22756e74696c223a6e756c6c2c2270726f7669646572223a226d616e75616c222c226f72675f6964223a226f72675f666179222c22637573746f6d65725f6964223a6e756c6c2c22737562736372697074696f6e5f6964223a6e756c6c2c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a226b657074222c226974656d73223a5b5d2c22706c616e73223a5b2270726f225d2c226576656e745f6964223a226772616e745f30316132613139612d303330372d373639612d386134662d353765623862653430373462222c22646563696465645f6174223a22323032362d31322d32335430363a33323a33342e3832335a222c22706572696f645f656e64223a6e756c6c2c22706173745f6475655f73696e6365223a6e756c6c7d2c7b226170705f6b6579223a226e6f746573222c22616374697665223a66616c73652c22726561736f6e223a227265766f6b6564222c22756e74696c223a6e756c6c2c2270726f7669646572223a226d616e75616c222c226f72675f6964223a226f72675f666179222c22637573746f6d65725f6964223a6e756c6c2c22737562736372697074696f6e5f6964223a6e756c6c2c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a227265766f6b6564222c226974656d73223a5b5d2c22706c616e73223a5b2270726f225d2c226576656e745f6964223a226772616e745f30316132613139612d303362392d373336342d623863312d363038613061363435356233222c22646563696465645f6174223a22323032362d31322d32335430363a33323a33352e3030315a222c22706572696f645f656e64223a6e756c6c2c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a747275652c22706c616e223a2270726f222c226665617475726573223a5b2273736f225d2c226c696d697473223a7b227061676573223a22756e6c696d69746564222c227365617473223a367d7d7d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_documents VALUES (-7814424036414120607, '\x7b226163636f756e74223a7b226f72675f6964223a226f72675f616461227d2c22656d61696c223a22616461406578616d706c652e636f6d222c226e616d65223a6e756c6c2c2276657273696f6e223a302c22616374697665223a747275652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22726561736f6e223a22616374697665222c22756e74696c223a6e756c6c2c2270726f7669646572223a22706164646c65222c226f72675f6964223a226f72675f616461222c22637573746f6d65725f6964223a2263746d5f616461222c22737562736372697074696f6e5f6964223a227375625f616461222c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73222c227175616e74697479223a357d5d2c22706c616e73223a5b5d2c226576656e745f6964223a226576745f7375625f6164615f393830222c22646563696465645f6174223a22323032362d31322d30335430363a33323a33332e3030305a222c22706572696f645f656e64223a22323032372d30312d30325430363a33323a33332e3030305a222c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d7d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_documents VALUES (123765330571960827, '\x7b226163636f756e74223a7b22637573746f6d65725f6964223a2263746d5f6379227d2c22656d61696c223a6e756c6c2c226e616d65223a6e756c6c2c2276657273696f6e223a302c22616374697665223a747275652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22726561736f6e223a22616374697665222c22756e74696c223a6e756c6c2c2270726f7669646572223a22706164646c65222c226f72675f6964223a6e756c6c2c22637573746f6d65725f6964223a2263746d5f6379222c22737562736372697074696f6e5f6964223a227375625f6379222c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73222c227175616e74697479223a357d5d2c22706c616e73223a5b5d2c226576656e745f6964223a226576745f7375625f63795f393830222c22646563696465645f6174223a22323032362d31322d30335430363a33323a33332e3030305a222c22706572696f645f656e64223a22323032372d30312d30325430363a33323a33332e3030305a222c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d7d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_documents VALUES (3567976936536685573, '\x7b226163636f756e74223a7b226f72675f6964223a226f72675f646565227d2c22656d61696c223a6e756c6c2c226e616d65223a6e756c6c2c2276657273696f6e223a302c22616374697665223a66616c73652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a227465616d73222c22616374697665223a66616c73652c22726561736f6e223a22726566756e646564222c22756e74696c223a6e756c6c2c2270726f7669646572223a22706164646c65222c226f72675f6964223a226f72675f646565222c22637573746f6d65725f6964223a2263746d5f646565222c22737562736372697074696f6e5f6964223a6e756c6c2c227472616e73616374696f6e5f6964223a2274786e5f646565222c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73222c227175616e74697479223a357d5d2c22706c616e73223a5b5d2c226576656e745f6964223a226576745f61646a5f6465655f393939222c22646563696465645f6174223a22323032362d31322d32325430363a33323a33332e3030305a222c22706572696f645f656e64223a6e756c6c2c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d7d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.standing_documents VALUES (1333271323788306702, '\x7b226163636f756e74223a7b226f72675f6964223a226f72675f6c696e6b6564227d2c22656d61696c223a6e756c6c2c226e616d65223a6e756c6c2c2276657273696f6e223a302c22616374697665223a747275652c22656e7469746c656d656e7473223a5b7b226170705f6b6579223a227465616d73222c22616374697665223a747275652c22726561736f6e223a22616374697665222c22756e74696c223a6e756c6c2c2270726f7669646572223a22706164646c65222c226f72675f6964223a226f72675f6c696e6b6564222c22637573746f6d65725f6964223a2263746d5f626f62222c22737562736372697074696f6e5f6964223a227375625f626f62222c227472616e73616374696f6e5f6964223a6e756c6c2c226772616e745f6964223a6e756c6c2c226974656d73223a5b7b2270726963655f6964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73222c227175616e74697479223a357d5d2c22706c616e73223a5b5d2c226576656e745f6964223a226576745f7375625f626f625f393830222c22646563696465645f6174223a22323032362d31322d30335430363a33323a33332e3030305a222c22706572696f645f656e64223a22323032372d30312d30325430363a33323a33332e3030305a222c22706173745f6475655f73696e6365223a6e756c6c7d5d2c2261707073223a7b226e6f746573223a7b22616374697665223a66616c73652c22706c616e223a6e756c6c2c226665617475726573223a5b5d2c226c696d697473223a7b7d7d7d2c2266696e64696e6773223a5b5d7d');
INSERT INTO public.state VALUES ('facts', '2 org_id,user_id,userId');
INSERT INTO public.state VALUES ('projector', '{"history":20,"inputs":-3585774731024363005,"news":20,"node":"01a2a199-f500-7239-96d3-d270b16cc160","round":20,"settings":-8372829267051243600,"sweep":null}');
INSERT INTO public.state VALUES ('projector_apps', '[[{"app_key":"notes","name":null,"price_ids":[],"product_ids":[],"source_tenant_id":null},[{"days":null,"features":["sso"],"kind":"paid","limits":{"pages":"unlimited"},"name":null,"per_unit":{"seats":2},"plan_key":"pro","price_ids":[],"product_ids":[],"rank":0}]],[{"app_key":"teams","name":null,"price_ids":["pri_teams","pri_yearly"],"product_ids":[],"source_tenant_id":"tenant_teams"},[]]]');
INSERT INTO public.users VALUES ('01a2a199-f6d5-77b5-9ded-90cce2d2a5f3', 'admin@paidup.local', 'superadmin', '$argon2id$v=19$m=19456,t=2,p=1$xGz23bPDcorKF4PsoPjM7w$cFfprAwQ3ZIhOdMy4rm5PD+iHFkcxqqX3t9v53TBgKM', 1798007551701584, NULL, 0);
INSERT INTO public.users VALUES ('01a2a199-f98d-77c5-9732-ec712a799a99', 'ada@example.com', 'member', '$argon2id$v=19$m=19456,t=2,p=1$5htPvNL6xsrXGmVC1ms2/w$fT/LPUAZrofM9ai98y/QqZPG7vDVoIiUx8NHZ2ENDdM', 1798007552397688, NULL, 0);
INSERT INTO public.users VALUES ('01a2a19a-08b3-70b3-ad0e-6eb776a490ad', 'help@example.com', 'support', '$argon2id$v=19$m=19456,t=2,p=1$OE6k6HXF6xTlrbWy/Pvh/g$EVXT7WAZDOin+hBaYLnKxWVZEQDKJH34oxnVjXsMkQM', 1798007556275876, '\x70f827a954837cf2235692fb8cc1be46677ea3a3', 59933585);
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
ALTER TABLE ONLY public.paidup_dismissals
    ADD CONSTRAINT paidup_dismissals_pkey PRIMARY KEY (account, kind, cause);
ALTER TABLE ONLY public.paidup_erasures
    ADD CONSTRAINT paidup_erasures_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.paidup_plans
    ADD CONSTRAINT paidup_plans_pkey PRIMARY KEY (app_key, plan_key);
ALTER TABLE ONLY public.paidup_recovery_codes
    ADD CONSTRAINT paidup_recovery_codes_pkey PRIMARY KEY (user_id, code_hash);
ALTER TABLE ONLY public.paidup_standings
    ADD CONSTRAINT paidup_standings_pkey PRIMARY KEY (id);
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
CREATE INDEX messages_due ON public.messages USING btree (channel_id, next_attempt_at, id) WHERE (status = 'pending'::text);
CREATE INDEX messages_failed ON public.messages USING btree (channel_id) WHERE (status = 'failed'::text);
CREATE INDEX messages_missed ON public.messages USING btree (channel_id) WHERE (status = 'missed'::text);
CREATE INDEX messages_unrouted ON public.messages USING btree (next_attempt_at, id) WHERE (status = 'unrouted'::text);
CREATE INDEX org_admins_by_email ON public.org_admins USING btree (email);
CREATE INDEX standing_ends_by_time ON public.standing_ends USING btree (ends_at);
CREATE INDEX standings_by_class ON public.paidup_standings USING btree (class);
CREATE INDEX standings_due ON public.paidup_standings USING btree (recheck_at) WHERE (recheck_at IS NOT NULL);
CREATE INDEX standings_flagged ON public.paidup_standings USING btree (flagged_at) WHERE (flagged_at IS NOT NULL);
CREATE INDEX standings_in_order ON public.paidup_standings USING btree (sort_key, id);
CREATE INDEX totals_valid_types ON public.log_totals USING btree (event_type) WHERE ((hour = '-1'::integer) AND (signature_status = 'valid'::text));
