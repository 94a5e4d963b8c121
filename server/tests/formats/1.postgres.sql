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
INSERT INTO public._sqlx_migrations VALUES (1, 'start', '2026-12-21 09:44:39.622974+00', true, '\x5b922caca5bfc5f2c4615c86d1c31b5afd696a7b333284570c61bfb10b5d3059c0679a8a4438fa7ae201cfde45817c73', 200098658);
INSERT INTO public.api_keys VALUES ('01a297fd-27c0-71f6-9310-e616e571da5d', '30ba29727badf3bb6be01dc4d866e6d3a7793ff71b091b22273cf1e929db8ee1', 'stored', 'read', '6789', 1797846280135504);
INSERT INTO public.apps VALUES ('teams', 'tenant_teams', '{"app_key":"teams","name":null,"source_tenant_id":"tenant_teams","price_ids":["pri_teams","pri_yearly"],"product_ids":[]}');
INSERT INTO public.attempts VALUES ('01a297fd-2822-7557-9afd-738243ccb212', 1797846280266172, 200, '{"code":0,"ok":true}', NULL, 4);
INSERT INTO public.audit VALUES ('01a297fd-2719-76a8-978e-0b58ca22fc8c', 1797846279961615, 'command line', 'user.add', 'admin@paidup.local', 'superadmin');
INSERT INTO public.audit VALUES ('01a297fd-2750-726a-995e-a164c603ddca', 1797846280016871, 'X-Admin-Secret', 'app.put', 'teams', '{"app_key":"teams","name":null,"source_tenant_id":"tenant_teams","price_ids":["pri_teams","pri_yearly"],"product_ids":[]}');
INSERT INTO public.audit VALUES ('01a297fd-2762-72b1-a236-1a76b6a3232e', 1797846280034857, 'X-Admin-Secret', 'org.put', 'org_ada', 'admins: 1');
INSERT INTO public.audit VALUES ('01a297fd-2785-73ac-8061-e568ac3a8c8e', 1797846280069630, 'X-Admin-Secret', 'user.add', 'ada@example.com', 'member');
INSERT INTO public.audit VALUES ('01a297fd-27c8-7613-9521-024de15bb6f3', 1797846280136441, 'command line', 'key.create', 'stored', 'read');
INSERT INTO public.audit VALUES ('01a297fd-27e1-7460-a8f1-bdc0e1515462', 1797846280161032, 'X-Admin-Secret', 'link.put', 'sub_bob', 'org org_linked');
INSERT INTO public.audit VALUES ('01a297fd-27e7-74fc-91a8-7f4286b7e43e', 1797846280167780, 'X-Admin-Secret', 'channel.add', 'http at 127.0.0.1', NULL);
INSERT INTO public.channels VALUES ('01a297fd-27e7-74fc-91a8-7f41ff76905e', NULL, 'http', 'http://127.0.0.1:39229/', 'adjustment.*', 'prod', NULL, 'whsec_b2YgdGhlIHN0b3JlZCBmb3JtYXRzIG9ubHk=', 1, NULL, 0, 1797846280167200);
INSERT INTO public.counters VALUES (10, 1, 1, 1728, 1);
INSERT INTO public.edges VALUES (1333271323788306702, -7575095260625120756);
INSERT INTO public.edges VALUES (-7814424036414120607, -1491145649328363931);
INSERT INTO public.edges VALUES (8501968490077831550, -1491145649328363931);
INSERT INTO public.edges VALUES (-7250052530763741080, 8501968490077831550);
INSERT INTO public.edges VALUES (-8994928794385646686, -7575095260625120756);
INSERT INTO public.edges VALUES (-7650293775854851551, -7575095260625120756);
INSERT INTO public.edges VALUES (123765330571960827, 6439277104734387738);
INSERT INTO public.edges VALUES (600303192670628029, 1297921350760747211);
INSERT INTO public.edges VALUES (3567976936536685573, 1297921350760747211);
INSERT INTO public.held_bodies VALUES (10, 1797846280275088, 1728, 'paddle', '127.0.0.1', 'wrong_secret', 'ts=1797846280;h1=a9597fe06cf6b1966b9e4868a50a20753881207b402c6895f1920106440ae16c', '\x7b2264617461223a7b2263757272656e745f62696c6c696e675f706572696f64223a7b22656e64735f6174223a22323032362d31322d33315430393a34343a34302e3030305a222c227374617274735f6174223a22323032362d31322d30315430393a34343a34302e3030305a227d2c22637573746f6d5f64617461223a7b226170705f6b6579223a227465616d73222c226f72675f6964223a226f72675f657665222c2273636f7065223a226170705f656e7469746c656d656e74222c22736f757263655f74656e616e745f6964223a2274656e616e745f7465616d73227d2c22637573746f6d65725f6964223a2263746d5f657665222c226964223a227375625f657665222c226974656d73223a5b7b227072696365223a7b2262696c6c696e675f6379636c65223a7b226672657175656e6379223a312c22696e74657276616c223a226d6f6e7468227d2c226964223a227072695f7465616d73222c2270726f647563745f6964223a2270726f5f7465616d73227d2c227175616e74697479223a357d5d2c227363686564756c65645f6368616e6765223a6e756c6c2c22737461747573223a22616374697665222c22757064617465645f6174223a22323032362d31322d30315430393a34343a34302e3030303030305a227d2c226576656e745f6964223a226576745f7375625f6576655f393830222c226576656e745f74797065223a22737562736372697074696f6e2e75706461746564222c226e6f74696669636174696f6e5f6964223a226e74665f7375625f6576655f393830222c226f636375727265645f6174223a22323032362d31322d30315430393a34343a34302e3030303030305a227d');
INSERT INTO public.incidents VALUES ('alert.processing_failed', 1797846280210758);
INSERT INTO public.links VALUES ('sub_bob', -7575095260625120756, 'org_linked', NULL);
INSERT INTO public.log_totals VALUES ('customer.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('customer.updated', 1797843600000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1797843600000000, 'paddle', 'valid', 'app_entitlement', 0, 3);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('', 1797843600000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1797843600000000, 'paddle', 'valid', 'app_entitlement', 1, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO public.log_totals VALUES ('', 1797843600000000, 'paddle', 'valid', 'app_entitlement', 0, 4);
INSERT INTO public.log_totals VALUES ('transaction.completed', -1, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('transaction.completed', 1797843600000000, 'paddle', 'valid', 'app_entitlement', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO public.log_totals VALUES ('', 1797843600000000, 'paddle', 'valid', 'billing', 0, 2);
INSERT INTO public.log_totals VALUES ('adjustment.updated', -1, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('adjustment.updated', 1797843600000000, 'paddle', 'valid', 'billing', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('', 1797843600000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('product.created', -1, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('product.created', 1797843600000000, 'paddle', 'valid', 'ignored', 0, 1);
INSERT INTO public.log_totals VALUES ('', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('', 1797843600000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', -1, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.log_totals VALUES ('subscription.updated', 1797843600000000, 'paddle', 'invalid', 'none', 1, 1);
INSERT INTO public.messages VALUES ('01a297fd-2822-7557-9afd-738243ccb212', '01a297fd-27e7-74fc-91a8-7f41ff76905e', 'adjustment.updated', 'evt_adj_dee_999', NULL, 0, 'success', 1, 0, NULL, 1797846280221567);
INSERT INTO public.org_admins VALUES ('org_ada', 'ada@example.com');
INSERT INTO public.orgs VALUES ('org_ada', NULL);
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_ada_980', 'paddle', 'subscription.updated', 1797846280177016, -1491145649328363931, 0, NULL, '\x9ba6706164646c65af6576745f7375625f6164615f393830b4737562736372697074696f6e2e75706461746564cf0006618f600dd200cf0006618f600dd200c2c2a763746d5f616461c095a76f72675f616461c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6e99a77375625f616461a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000663eadf4b1200c0c0c0c2', '\x28b52ffd606f01650a0016163f205089aa0316edaf906c5b6c59fc9794850932c6cc062294d047c4e1939919530339003300360009690da3de2ca75f36bc79c139c770122891408a43700028200e0501c4411cbd3341c57b055db5f5d6a5062fc6d62235ef7b51afa067a7ba12ee8a013a44b6171122ad6f9b93b7d3ea8b0ddebc799165bd9a373997475fd714de3c55a2ab951aafdd1c22b97df46411927319e9d0a49645b50e8537074b007ad2ab3963c2cdd29ed3a8da7337ebb9e58ee6861c9de5e36df3ba39a027ca1b13f63198267a057d75bdda18cddc56a72ec6eac63737705bedd653b88830e99f01454afdd87deccda2b653b978f37dacd63c3a8c9d0d6f188b8cbe0d0e1d002b86801f42c0d08725466d46feafd530d0a7e5e6c8c6bec25c0106b7750d8f739e775160ce010b8ed088ac819200c865aec5701e4107d251420a035e32a85653645d9c07a201c21cd5a928');
INSERT INTO public.paddle_webhook_events VALUES ('evt_ctm_ada_980', 'paddle', 'customer.updated', 1797846280190507, 8501968490077831550, 0, NULL, '\x9ba6706164646c65af6576745f63746d5f6164615f393830b0637573746f6d65722e75706461746564cf0006618f600dd200cf0006618f600dd200c2c2a763746d5f616461af616461406578616d706c652e636f6d95c0c0c0c2c081a8437573746f6d657291a763746d5f616461', '\x28b52ffd600900e50400f28a201b70c73ae843a812fc65327d29493574fa8715aae1471b2fa5ff6f080c1377a1d2ef41d6ba4c610ddfd10b861dec26eef3bc18fa299028d50eab7eecf0d1e184542424112493343012711804e048c7f3ad6a71eb5ae2d1d961bdfa7c135bbb396a2dbe3c3b7d47d7a5caf53ebfd8d11ddc82dbe2b4c0025dfa7c63eaf84f5e5bd79f080022e629d087234625860c809267466631349f057006');
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_bob_980', 'paddle', 'subscription.updated', 1797846280198189, -7575095260625120756, 0, NULL, '\x9ba6706164646c65af6576745f7375625f626f625f393830b4737562736372697074696f6e2e75706461746564cf0006618f600dd200cf0006618f600dd200c2c2a763746d5f626f62c095a76f72675f626f62c0a57465616d73c2ac74656e616e745f7465616d7381ac537562736372697074696f6e99a77375625f626f62a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000663eadf4b1200c0c0c0c2', '\x28b52ffd606f01750a0016963f205069ab03a68ea594da48eca6038524c1d58249667acb99898a6b21f8646626d439003400370029690da3fe34a89f6af8f3028490012532914805223800141087820002219e6f95e0e23d935f8dbd7589c10c41d8919af7bda867f2aad53a13ee8c411e26db478449ebdb66c5db69f5c5067fdebcc922cd9a3739a79e5fd714fefc68477eb1c478ede73051dbcf2f8b909c5301aaa1692d12d73614fe1c3401f9a559b38a093f4d7b4ee36acffdb0e79a379a5bf23ca294b7cdece7905f943726ec5b20bae899fc2a7b01da16cddc582b650bd68d7f6ee0c6dab1a7f08870e9a301454aadec2afbd3ac6db55cfcf92aac553d0f63ab863f081239bf0c0e1d002b86801f42c0d08725466d46feafd530d0a7e5e6c8c6bec25c0106b7750d8f739e775160ce010b8ed088ac819200c865aec5701e4107d251420a035e32a85653645d9c07a201c21cd5a928');
INSERT INTO public.paddle_webhook_events VALUES ('evt_sub_cy_980', 'paddle', 'subscription.updated', 1797846280208180, 6439277104734387738, 0, 'This entitlement event names no owner, and no other event or link does.', '\x9ba6706164646c65ae6576745f7375625f63795f393830b4737562736372697074696f6e2e75706461746564cf0006618f600dd200cf0006618f600dd200c2c2a663746d5f6379c095c0c0c0c2c081ac537562736372697074696f6e99a67375625f6379a6616374697665c29193a97072695f7465616d73a970726f5f7465616d7305cf000663eadf4b1200c0c0c0c2', '\x28b52ffd6024015d090066143b1f6087aa03962aae90d1885027402f29d9663f02c0a9a7a7a1d8c6641000c0b935003000320037cbe9a71adebce09c5338088440a0c4213000100e0682c0e11c8ede2ac1c57a057db57dea128397b155a4667d2fe61574d56a5d094f92353af42d582679055d739fbb62800e116d4584374f32219d475f9b9e362ba2acb7599373eae8ea5ac284b486310391d195c1aa9169298b4b1b096f0e9600f4a4b75945c7cdd29eeb8cab3d77738828edb4cf2d6f3437e4e84c3d9e36ef8d0105d916cddcb655ee62bbf1cd0bdcb6ddbe848a0893fe1948a4d40f657de8cdb2b4d572f1e6fad84e7574185b35bc612c1600274600fd1230c841095c97915f6735fcf374fc310158dad3b63094ac6b789ceb23b6b870129a9611df0bc0b93105d8748b3c100d10e6a84e4501');
INSERT INTO public.paddle_webhook_events VALUES ('evt_txn_dee_991', 'paddle', 'transaction.completed', 1797846280215713, 1297921350760747211, 0, NULL, '\x9ba6706164646c65af6576745f74786e5f6465655f393931b57472616e73616374696f6e2e636f6d706c65746564cf0006626ca84ef200cf0006626ca84ef200c2c2a763746d5f646565c095a76f72675f646565c0a57465616d73c2ac74656e616e745f7465616d7381ab5472616e73616374696f6e9ba774786e5f646565c0c0cf0006626ca84ef200a6506572696f6492cd0b54a3555344909193a97072695f7465616d73a970726f5f7465616d7305cf000664c8278c3200c0c2', '\x28b52ffd60c4018d0b0046184521404ddb06e8e00c09add4e24cf6b3acd5f3da6a1f59831ee39abb90ac51511417043f0038003b004757b5323192b5b5973f4d376c872009e4480c38c5fa06ba5adb942585f71ce1380e804381140ab4380c122491200981e4488ede98942ecb2ebc818e8dea8dd8aa98cea6cc6ad78cac9d34db5beee7cdcae8d2dbac89313cbab295eee7aa0a5d6d52dafab96350fbe80c6d488c616256bb973f27283808dbd68f421380cee86dc6e7f0d3acc6f2a9d5d8cf36b62c8fd1754946268557731b7b2301dd31dacb11fdd3343f8e4572f4a4189b82bdfa0d74b76cadbdccc5d07ccc65d85e0cc06b3bd131b666f491c522a57e507dd09fa651b1c76b9b6d4bb7f0dccf95b62e8c597974f71adbfd7c41218eceab0422002cf61426740205471827bfd530d0a7cbe688ce7a454008208034c56342a8c2353cd9b13e4788c9aed65cdb2d52413aaf1a9d29e0d6a858c82ee880c2ee4a61d84b0ed56a8aac8be13282c2a0ac529b06d3d04a03a856ed01');
INSERT INTO public.paddle_webhook_events VALUES ('evt_adj_dee_999', 'paddle', 'adjustment.updated', 1797846280221567, 1297921350760747211, 0, NULL, '\x9ba6706164646c65af6576745f61646a5f6465655f393939b261646a7573746d656e742e75706461746564cf0006630d9709f200cf0006630d9709f200c2c2a763746d5f646565c095c0c0c0c2c081aa41646a7573746d656e7499a761646a5f646565a6526566756e64c3c2c392cd0b54a3555344a774786e5f646565c0c0', '\x28b52ffd606a006d0600624d271e80a7cd019fe3364a9a5ed2eafa26b6cc9145ea6c0c81cd9d845f7461668c8a215fa91224395b3e2e7ced72f70c9a3e8e23a537fbb5cdfa246c800ac840c3c00311a082500010020a5418fd4cba4f659e8f15e521462f73f83ab85bd9ee93304247613402ed943cbb8f751bd618268d76ef7967d0f4f1aea6e5ca684d52db85dd090c1418bdca543aa8b5ad3de5635d0fd966f462c9551a81cea71a111100274600ca0a38893e30b63d19d9c1900350a23f9689140601ee42c8b3c5000a66ac5a860339c86ced29cc32');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (2, 1797846280175919, 1796118280000000, 200, 1097, 0, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a297fd-27ef-7b60-9428-cdbb341236ba', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (3, 1797846280183584, 1796118280000000, 200, 948, 1, 0, 'evt_sub_ada_980
ntf_sub_ada_980
ctm_ada
sub_ada
org_ada
tenant_teams', '01a297fd-27f7-7a07-8c61-c67b2e003819', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_ada_980', 'evt_sub_ada_980', 'subscription.updated', 'ntf_sub_ada_980', 'app_entitlement', NULL, 'org_ada', 'tenant_teams', 'teams', 'ctm_ada', 'sub_ada', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (4, 1797846280189676, 1796118280000000, 200, 831, 0, 0, 'evt_ctm_ada_980
ntf_ctm_ada_980
ctm_ada', '01a297fd-27fd-72ac-aca3-1461a9736757', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_ctm_ada_980', 'evt_ctm_ada_980', 'customer.updated', 'ntf_ctm_ada_980', NULL, NULL, NULL, NULL, NULL, 'ctm_ada', NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (5, 1797846280197015, 1796118280000000, 200, 1174, 0, 0, 'evt_sub_bob_980
ntf_sub_bob_980
ctm_bob
sub_bob
org_bob
tenant_teams', '01a297fd-2805-76dd-8950-70539217fa79', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_bob_980', 'evt_sub_bob_980', 'subscription.updated', 'ntf_sub_bob_980', 'app_entitlement', NULL, 'org_bob', 'tenant_teams', 'teams', 'ctm_bob', 'sub_bob', NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (6, 1797846280204922, 1796118280000000, 200, 3258, 0, 0, 'evt_sub_cy_980
ntf_sub_cy_980
ctm_cy
sub_cy', '01a297fd-280c-711e-a9af-dd8aa876927a', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_sub_cy_980', 'evt_sub_cy_980', 'subscription.updated', 'ntf_sub_cy_980', 'app_entitlement', NULL, NULL, NULL, NULL, 'ctm_cy', 'sub_cy', NULL, 'This entitlement event names no owner, and no other event or link does.', 'This entitlement event names no owner, and no other event or link does.', NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (7, 1797846280214473, 1797068680000000, 200, 1240, 0, 0, 'evt_txn_dee_991
ntf_txn_dee_991
ctm_dee
txn_dee
org_dee
tenant_teams', '01a297fd-2816-76e9-b5d5-2fed6e84fde4', 'paddle', '/api/webhooks/paddle', 'valid', 'app_entitlement', 'evt_txn_dee_991', 'evt_txn_dee_991', 'transaction.completed', 'ntf_txn_dee_991', 'app_entitlement', NULL, 'org_dee', 'tenant_teams', 'teams', 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (8, 1797846280219424, 1797759880000000, 200, 2143, 0, 0, 'evt_adj_dee_999
ntf_adj_dee_999
ctm_dee
txn_dee', '01a297fd-281b-79c2-9f7a-3f167e1e12f1', 'paddle', '/api/webhooks/paddle', 'valid', 'billing', 'evt_adj_dee_999', 'evt_adj_dee_999', 'adjustment.updated', 'ntf_adj_dee_999', NULL, NULL, NULL, NULL, NULL, 'ctm_dee', NULL, 'txn_dee', NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (9, 1797846280234087, 1797759880000000, 200, 1012, 0, 0, 'evt_pro_a_999
ntf_pro_a_999', '01a297fd-282a-7819-95cc-a51bee7895d1', 'paddle', '/api/webhooks/paddle', 'valid', 'ignored', NULL, 'evt_pro_a_999', 'product.created', 'ntf_pro_a_999', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '127.0.0.1');
INSERT INTO public.paddle_webhook_ingress_logs VALUES (10, 1797846280275088, 1796118280000000, 400, 1316, 0, 0, 'evt_sub_eve_980
ntf_sub_eve_980
ctm_eve
sub_eve
org_eve
tenant_teams', '01a297fd-2853-7bfd-a1ff-0a327bc84f6c', 'paddle', '/api/webhooks/paddle', 'invalid', 'none', NULL, 'evt_sub_eve_980', 'subscription.updated', 'ntf_sub_eve_980', 'app_entitlement', NULL, 'org_eve', 'tenant_teams', 'teams', 'ctm_eve', 'sub_eve', NULL, 'The signature matches none of the configured secrets.', NULL, 'wrong_secret', NULL, '127.0.0.1');
INSERT INTO public.sessions VALUES ('49f5e73d67de73c5823e7244a6dd6629248043cc33917d58c9aab901f5859c60', '01a297fd-2784-7796-a36d-7993edfa01ef', 1799055880098690);
INSERT INTO public.state VALUES ('facts', '1 org_id,user_id,userId');
INSERT INTO public.users VALUES ('01a297fd-2718-7255-be17-9d00330f7c2e', 'admin@paidup.local', 'superadmin', '$argon2id$v=19$m=19456,t=2,p=1$8D5yMII2GDhZ8vORVcjwlw$rAD+LoUEODNvN4X8j7uQRQ2Ms2Vk+UEEUTzkLugRYDU', 1797846279960881);
INSERT INTO public.users VALUES ('01a297fd-2784-7796-a36d-7993edfa01ef', 'ada@example.com', 'member', '$argon2id$v=19$m=19456,t=2,p=1$RUhn33zMFcK9fMv5zhnY2g$v8Pa2J2HS84yM1QbnlIzwNdsV30IlPe0NrVrK890V5c', 1797846280068794);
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
