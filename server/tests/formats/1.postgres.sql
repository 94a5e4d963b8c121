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
    created_at bigint NOT NULL
);
CREATE TABLE public.counters (
    last_seq bigint NOT NULL,
    channels_version bigint NOT NULL,
    rejected_streak bigint NOT NULL,
    held_bytes bigint NOT NULL,
    access_version bigint NOT NULL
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
    body bytea NOT NULL
);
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
CREATE TABLE public.sessions (
    token_hash text NOT NULL,
    user_id text NOT NULL,
    expires_at bigint NOT NULL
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
    created_at bigint NOT NULL
);
INSERT INTO public._sqlx_migrations VALUES (1, 'start', '2026-12-21 10:01:06.104949+00', true, '\x7c19abc0918c3d728da2d2e609fc423488388813089ad6e8f5e813ea5073d9424c7b6ec12df321fb14c7a0793a82ab3e', 251067667);
INSERT INTO public.api_keys VALUES ('01a2980c-3697-7407-a5d4-70f7efae6e1c', '30ba29727badf3bb6be01dc4d866e6d3a7793ff71b091b22273cf1e929db8ee1', 'stored', 'read', '6789', 1797847266978005);
INSERT INTO public.apps VALUES ('teams', 'tenant_teams', '{"app_key":"teams","name":null,"source_tenant_id":"tenant_teams","price_ids":["pri_teams","pri_yearly"],"product_ids":[]}');
INSERT INTO public.attempts VALUES ('01a2980c-3714-76e1-9e1a-9d58d3483c5c', 1797847267147900, 200, '{"code":0,"ok":true}', NULL, 4);
INSERT INTO public.audit VALUES ('01a2980c-355d-7081-9772-f38f661a7418', 1797847266653352, 'command line', 'user.add', 'admin@paidup.local', 'superadmin');
INSERT INTO public.audit VALUES ('01a2980c-35bf-777a-a6aa-e56d6c97f3c3', 1797847266751726, 'X-Admin-Secret', 'app.put', 'teams', '{"app_key":"teams","name":null,"source_tenant_id":"tenant_teams","price_ids":["pri_teams","pri_yearly"],"product_ids":[]}');
INSERT INTO public.audit VALUES ('01a2980c-35d3-7374-88c0-ac89d0d8c407', 1797847266771329, 'X-Admin-Secret', 'org.put', 'org_ada', 'admins: 1');
INSERT INTO public.audit VALUES ('01a2980c-3647-71cc-8bcf-dcfdcb103318', 1797847266887957, 'X-Admin-Secret', 'user.add', 'ada@example.com', 'member');
INSERT INTO public.audit VALUES ('01a2980c-36a3-770e-8419-159c2703c30c', 1797847266979221, 'command line', 'key.create', 'stored', 'read');
INSERT INTO public.audit VALUES ('01a2980c-36b6-7387-86b1-f2124bfd4534', 1797847266998631, 'X-Admin-Secret', 'link.put', 'sub_bob', 'org org_linked');
INSERT INTO public.audit VALUES ('01a2980c-36c0-727c-901a-4e4553ef8747', 1797847267008940, 'X-Admin-Secret', 'channel.add', 'http at 127.0.0.1', NULL);
INSERT INTO public.channels VALUES ('01a2980c-36c0-727c-901a-4e44fac3da0c', NULL, 'http', 'http://127.0.0.1:43093/', 'adjustment.*', 'prod', NULL, 'whsec_b2YgdGhlIHN0b3JlZCBmb3JtYXRzIG9ubHk=', 1, NULL, 0, 1797847267008217);
INSERT INTO public.counters VALUES (10, 1, 1, 1728, 2);
INSERT INTO public.edges VALUES (1333271323788306702, -7575095260625120756);
INSERT INTO public.edges VALUES (-7814424036414120607, -1491145649328363931);
INSERT INTO public.edges VALUES (8501968490077831550, -1491145649328363931);
INSERT INTO public.edges VALUES (-7250052530763741080, 8501968490077831550);
INSERT INTO public.edges VALUES (-8994928794385646686, -7575095260625120756);
INSERT INTO public.edges VALUES (-7650293775854851551, -7575095260625120756);
INSERT INTO public.edges VALUES (123765330571960827, 6439277104734387738);
INSERT INTO public.edges VALUES (600303192670628029, 1297921350760747211);
INSERT INTO public.edges VALUES (3567976936536685573, 1297921350760747211);
INSERT INTO public.held_bodies VALUES (10, 1797847267109355, 1728, 'paddle', '127.0.0.1', 'wrong_secret', 'ts=1797847267;h1=48d75cb306af4e10416e4f65b69f2bce627ec231baea49f9d7c4c8ea829fb494', '\x7b2264617461223a7b2263757272656e745f62696c6c696e675f706572696f64223a7b22656e64735f6174223a22323032362d31322d33315431303a30313a30372e3030305a222c227374617274735f6174223a22323032362d31322d30315431303a30313a30372e3030305a227d2c22637573746f6d5f64617461223a7b226170705f6b6579223a227465616d73222c226f72675f6964223a226f72675f657665222c2273636f7065223a226170705f656e7469746c656d656e74222c22736f757263655f74656e616e745f6964223a2274656e616e745f7465616d73227d2c22637573746f6d65725f6964223a2263746d5f657665222c226964223a227375625f657665222c226974656d73223a5b7b227072696365223a7b2262696c6c696e675f6379636c65223a7b226672657175656e6379223a312c22696e74657276616c223a226d6f6e7468227d2c226964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73227d2c227175616e74697479223a357d5d2c227363686564756c65645f6368616e6765223a6e756c6c2c22737461747573223a22616374697665222c22757064617465645f6174223a22323032362d31322d30315431303a30313a30372e3030303030305a227d2c226576656e745f6964223a226576745f7375625f6576655f393830222c226576656e745f74797065223a22737562736372697074696f6e2e75706461746564222c226e6f74696669636174696f6e5f6964223a226e74665f7375625f6576655f393830222c226f636375727265645f6174223a22323032362d31322d30315431303a30313a30372e3030303030305a227d');
INSERT INTO public.incidents VALUES ('alert.processing_failed', 1797847267070948);
INSERT INTO public.links VALUES ('sub_bob', -7575095260625120756, 'org_linked', NULL);
INSERT INTO public.log_totals VALUES ('customer.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('customer.updated', 1797847200000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1797847200000000, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('', 1797847200000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1797847200000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO public.log_totals VALUES ('', 1797847200000000, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO public.log_totals VALUES ('transaction.completed', -1, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('transaction.completed', 1797847200000000, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO public.log_totals VALUES ('', 1797847200000000, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO public.log_totals VALUES ('adjustment.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('adjustment.updated', 1797847200000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('', 1797847200000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('product.created', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('product.created', 1797847200000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('', 1797847200000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1797847200000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.messages VALUES ('01a2980c-3714-76e1-9e1a-9d58d3483c5c', '01a2980c-36c0-727c-901a-4e44fac3da0c', 'adjustment.updated', 'evt_adj_dee_999', NULL, 0, 'success', 1, 0, NULL, 1797847267090970);
INSERT INTO public.org_admins VALUES ('org_ada', 'ada@example.com');
INSERT INTO public.orgs VALUES ('org_ada', NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_ada_980', 'paddle', 'subscription.updated', 1797847267022650, -1491145649328363931, 0, 0, NULL, '\x9ba6706164646c65af6576745f7375625f6164615f393830b4737562736372697074696f6e2e75706461746564cf0006618f9ae23ec0cf0006618f9ae23ec0c2c2a763746d5f616461c095a76f72675f616461c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6e99a77375625f616461a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000663eb1a1f7ec0c0c0c0c2', '\x28b52ffd606f015d0a0016d63e206069aa0396125a21a311b15d3f7a4952526824009c3a8d557ca4980c0200381738003300360009690da3de2ca75f36bcf9c139e73070d071d0390c0e0003e23008200ee2e89d092ade2be8aaadb72e2d7831b612a979df8b7a053d3bd595ee0a023a44b6131122ad6f9b93b7d3ea8b0ddebc799165bd9a373997475fd714de3c55a2ab9516afdd1c22b97df46415927319c9d0a49645b50c8537094b007ad2ab39e3c2cdd29ed3a8da7337ebb9e58ce6861c9d65e36df3ba39d013e58d0bfb144c13bd82beba5eda14cddc56a72ec5eac6373f705bedd653988830e91f828294bab1dbd89b456da772f1e6db58ad7974183b1bde3016197d171c1d002b86801f42c0d08725466d46feafd530d0a7e5e6c8c6bec25c0106b7750d8f739e775160ce010b8ed088ac819200c865aec5701e4107d251420a035e32a85653645d9c07a201c21cd5a928');
INSERT INTO public.paddle_webhook_events VALUES ('evt_ctm_ada_980', 'paddle', 'customer.updated', 1797847267049305, 8501968490077831550, 0, 0, NULL, '\x9ba6706164646c65af6576745f63746d5f6164615f393830b0637573746f6d65722e75706461746564cf0006618f9ae23ec0cf0006618f9ae23ec0c2c2a763746d5f616461af616461406578616d706c652e636f6d95c0c0c0c2c081a8437573746f6d657291a763746d5f616461', '\x28b52ffd600900e50400f28a201b80b73ac631b6c5f7cbb7de849421cbc018168cc256fc17589819238a12958248bf0759af62086bf87e6e28ec602f515dcf09a29f82414acd70eac70cff246e4823908a5213155016072a00471ed7f7a6c5bd2b893f6786b5daeb97d8dbcb4f6bf1e9d9edfbf9ae4daed5f58bfddc4165704bdc1e98b06baf6f6c1dbfd16fef7a13080022e629d087234625860c809267466631349f057006');
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_bob_980', 'paddle', 'subscription.updated', 1797847267059288, -7575095260625120756, 0, 0, NULL, '\x9ba6706164646c65af6576745f7375625f626f625f393830b4737562736372697074696f6e2e75706461746564cf0006618f9ae23ec0cf0006618f9ae23ec0c2c2a763746d5f626f62c095a76f72675f626f62c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6e99a77375625f626f62a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000663eb1a1f7ec0c0c0c0c2', '\x28b52ffd606f01650a0016163f205069ab03a68ea594da48eca6038524c1d58249667acb462a03bb21f8646626d438003400360029690da3fe34a89f6af8f30384d06100a5811219060680016118041008f17cab0417ef99fc6aecad4b0a6608c28ed4bcef453d9357add699ee0c421e26db478449ebdb66c5db69f5c5067fdebcc922cd9a3739a79e5fd714fefc68477eb1a478ede73051dbcf2fab909c53016aa1692d12d72e14fe243401f9a559b38a0b3f4d7b4ee36acffdb0e79a2f9a5bf23ca294b7cdecc7c82fca1b17f625105df44c7e95bdda12cddc582b6509d68d7f7ee0c6dab1a7f08870e9238282945ad955f6a759db6ab9f8f35558ab7a1ec6560d7f1024727e151c1d002b86801f42c0d08725466d46feafd530d0a7e5e6c8c6bec25c0106b7750d8f739e775160ce010b8ed088ac819200c865aec5701e4107d251420a035e32a85653645d9c07a201c21cd5a928');
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_cy_980', 'paddle', 'subscription.updated', 1797847267068101, 6439277104734387738, 0, 0, 'This entitlement event names no owner, and no other event or link does.', '\x9ba6706164646c65ae6576745f7375625f63795f393830b4737562736372697074696f6e2e75706461746564cf0006618f9ae23ec0cf0006618f9ae23ec0c2c2a663746d5f6379c095c0c0c0c2c081ac537562736372697074696f6e99a67375625f6379a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000663eb1a1f7ec0c0c0c0c2', '\x28b52ffd6024015d090066143b206069aa0396125a21a26da14efebf24e1528d048053a7b18a8f1493410000e70234003000320037cbe9a71adefce09c631838e838e81c060740e17014040ee770f456092ed62be8abed539714bc8c2d2235eb7b31afa0ab56eb4a4f923532f425582679055d739fbb82800e116d4484374f32219d475f9b9e362ba2acb7599373eae8ea5ac284b486310391d155c16a9169298b4b17096f129600f4a4b75945c6cdd29eeb8cab3d77738828edb4cf2d5f3437e4e84c359e36efcd8102d912cddcb6556e62bbf1cd0ddcb6ddbe84880893fe212848a91bcadad09b6569abe5e2cdb5b19deae830b66a78c3581600274600fd1230c841095c97915f6735fcf374fc310158dad3b63094ac6b789ceb23b6b870129a9611df0bc0b93105d8748b3c100d10e6a84e4501');
INSERT INTO public.paddle_webhook_events VALUES ('evt_txn_dee_991', 'paddle', 'transaction.completed', 1797847267079103, 1297921350760747211, 0, 0, NULL, '\x9ba6706164646c65af6576745f74786e5f6465655f393931b57472616e73616374696f6e2e636f6d706c65746564cf0006626ce3235ec0cf0006626ce3235ec0c2c2a763746d5f646565c095a76f72675f646565c0a57465616d73c2ac74656e616e745f7465616d7381ab5472616e73616374696f6e9ba774786e5f646565c0c0cf0006626ce3235ec0a6506572696f6492cd0b54a3555344909193a97072695f7465616d73a970726f5f7465616d7305cf000664c862609ec0c0c2', '\x28b52ffd60c4017d0b0046984420404ddb067893c7a43d44e24cf6b3acd5f3da6a1f5983feada91b8d18154571413e0038003b004fd7c55231c9eadc923f4d3bec671809032506de62fd227db175da14c27b8e8010021840c9400919068791388c84c0818ea737aaa549b20b5fa463e3fa22d8ba944ea70aebd78cacad34ddc2decf9b55d1a4b759556bf8746d2cdfcf5557fa5a8538f6f3a7a0f6d3196d50ada15258bf257f4e507010ebd88f421390cef436e3e2f0d330d77259ccb59f752d49164ed724995408afe6baf64542fa53b49723faa7698e90e278ba5a8c0ec166fd45fa4b36ce2d998ca1f998cbb0cd1880d976e26374cdf40d8542a97e507dd09fa671b585d9765b976f61793f5fda9a3485e5d3dfd2d8efe70b0af1745e2422002cf61426740205471827bfd530d0a7cbe688ce7a454008208034c56342a8c2353cd9b13e4788c9aed65cdb2d52413aaf1a9d29e0d6a858c82ee880c2ee4a61d84b0ed56a8aac8be13282c2a0ac529b06d3d04a03a856ed01');
INSERT INTO public.paddle_webhook_events VALUES ('evt_adj_dee_999', 'paddle', 'adjustment.updated', 1797847267090970, 1297921350760747211, 0, 0, NULL, '\x9ba6706164646c65af6576745f61646a5f6465655f393939b261646a7573746d656e742e75706461746564cf0006630dd1de5ec0cf0006630dd1de5ec0c2c2a763746d5f646565c095c0c0c0c2c081aa41646a7573746d656e7499a761646a5f646565a6526566756e64c3c2c392cd0b54a3555344a774786e5f646565c0c0', '\x28b52ffd606a006d0600624d271e80a7cd019fe3364a9a5ed2eafa26b6cc9145ea6c8c1668b6fd2fba3033468a215fa91224395b3e2e7ced72f70c9a3e8e23a537fbb5cdfa246c800a01080b84a8204006c128080006328c7e26dda732cfc78af210a397397c1ddcad6cf74918a1c3301a81764a9eddc7ba0d6b0c9346bbf7bc3368fa7857d37265b426a9edc2ee04060a8c5e652a1dd4dad69ef2b1ae876c337ab1e42a8d40e7538d081100274600ca0a38893e30b63d19d9c1900350a23f9689140601ee42c8b3c5000a66ac5a860339c86ced29cc32');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (2, 1797847267021052, 1796119267000000, 200, 1598, 0, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a2980c-36cd-7442-bc90-0a5880e9604c', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (3, 1797847267033383, 1796119267000000, 200, 1528, 1, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a2980c-36d9-7ffb-8174-6faa8fa8d950', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (4, 1797847267048005, 1796119267000000, 200, 1300, 0, 0, 'evt_ctm_ada_980
ntf_ctm_ada_980
ctm_ada', '01a2980c-36e8-7a46-9dba-660cc91941f1', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_ctm_ada_980', 'evt_ctm_ada_980', 'customer.updated', 'ntf_ctm_ada_980', NULL, NULL, NULL, NULL, NULL, 'ctm_ada', NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (5, 1797847267057712, 1796119267000000, 200, 1576, 0, 0, 'evt_sub_bob_980
ntf_sub_bob_980
ctm_bob
sub_bob
org_bob
tenant_teams', '01a2980c-36f1-7dcd-8179-cbfeb17fc635', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_bob_980', 'evt_sub_bob_980', 'subscription.updated', 'ntf_sub_bob_980', 'app_entitlement', NULL, 'org_bob', 'tenant_teams', 'teams', 'ctm_bob', 'sub_bob', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (6, 1797847267064927, 1796119267000000, 200, 3174, 0, 0, 'evt_sub_cy_980
ntf_sub_cy_980
ctm_cy
sub_cy', '01a2980c-36f8-79d8-a7b5-1d6b7114c0f4', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_cy_980', 'evt_sub_cy_980', 'subscription.updated', 'ntf_sub_cy_980', 'app_entitlement', NULL, NULL, NULL, NULL, 'ctm_cy', 'sub_cy', NULL, 'This entitlement event names no owner, and no other event or link does.', 'This entitlement event names no owner, and no other event or link does.', NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (7, 1797847267077615, 1797069667000000, 200, 1488, 0, 0, 'evt_txn_dee_991
ntf_txn_dee_991
ctm_dee
txn_dee
org_dee
tenant_teams', '01a2980c-3705-73b4-9b6f-c629625a5f92', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_txn_dee_991', 'evt_txn_dee_991', 'transaction.completed', 'ntf_txn_dee_991', 'app_entitlement', NULL, 'org_dee', 'tenant_teams', 'teams', 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (8, 1797847267089670, 1797760867000000, 200, 1300, 0, 0, 'evt_adj_dee_999
ntf_adj_dee_999
ctm_dee
txn_dee', '01a2980c-3711-7c22-a9cc-103a3a8656d5', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_adj_dee_999', 'evt_adj_dee_999', 'adjustment.updated', 'ntf_adj_dee_999', NULL, NULL, NULL, NULL, NULL, 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (9, 1797847267101764, 1797760867000000, 200, 2121, 0, 0, 'evt_pro_a_999
ntf_pro_a_999', '01a2980c-371d-7948-9363-d0da57b662d8', 'paddle', '/api/webhooks/paddle', 'valid', 'ignored', NULL, 'evt_pro_a_999', 'product.created', 'ntf_pro_a_999', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (10, 1797847267109355, 1796119267000000, 400, 5170, 0, 0, 'evt_sub_eve_980
ntf_sub_eve_980
ctm_eve
sub_eve
org_eve
tenant_teams', '01a2980c-3725-77aa-92ef-f4728d760898', 'paddle', '/api/webhooks/paddle', 'invalid', 'none', NULL, 'evt_sub_eve_980', 'subscription.updated', 'ntf_sub_eve_980', 'app_entitlement', NULL, 'org_eve', 'tenant_teams', 'teams', 'ctm_eve', 'sub_eve', NULL, 'The signature matches none of the configured secrets.', NULL, 'wrong_secret', NULL, '127.0.0.1');
INSERT INTO public.sessions VALUES ('efe63de769826edef3646e52e4c9ea5a8165b6fc1408ab085042565367057b1e', '01a2980c-3646-76e8-8938-1147d28e58de', 1799056866932242);
INSERT INTO public.state VALUES ('facts', '1 org_id,user_id,userId');
INSERT INTO public.state VALUES ('policy', '604800000000 true false');
INSERT INTO public.users VALUES ('01a2980c-355c-7102-b447-d8f097243a56', 'admin@paidup.local', 'superadmin', '$argon2id$v=19$m=19456,t=2,p=1$fQzvbJ/vrgPiCshWZZapeg$T7CPly2VeeRXZgzQtNnpFrAqWZ8hoKxISEb/kq5+Vy0', 1797847266652644);
INSERT INTO public.users VALUES ('01a2980c-3646-76e8-8938-1147d28e58de', 'ada@example.com', 'member', '$argon2id$v=19$m=19456,t=2,p=1$XK6+mncnLvNUf/PKanoWhw$fzIuzF61IlUosmSs4D3oaW9XXffTnEK1qxL7QFiD5tI', 1797847266886825);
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
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (token_hash);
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
CREATE INDEX events_by_subject ON public.paddle_webhook_events USING btree (subject);
CREATE INDEX events_failed ON public.paddle_webhook_events USING btree (event_id) WHERE (processing_error IS NOT NULL);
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
CREATE INDEX messages_by_time ON public.messages USING btree (created_at);
CREATE INDEX messages_due ON public.messages USING btree (channel_id, next_attempt_at, id) WHERE (status = 'pending'::text);
CREATE INDEX messages_failed ON public.messages USING btree (channel_id) WHERE (status = 'failed'::text);
CREATE INDEX org_admins_by_email ON public.org_admins USING btree (email);
CREATE INDEX totals_valid_types ON public.log_totals USING btree (event_type) WHERE ((hour = '-1'::integer) AND (signature_status = 'valid'::text));
