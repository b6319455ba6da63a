-- The rights of orderlog_service. Run this as orderlog_owner after every
-- "orderlog migrate" and "orderlog restore". It is safe while the service runs.

BEGIN;

GRANT USAGE ON SCHEMA orderlog, orderlog_jobs TO orderlog_service;
GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA orderlog, orderlog_jobs TO orderlog_service;
GRANT USAGE, SELECT ON ALL SEQUENCES IN SCHEMA orderlog, orderlog_jobs TO orderlog_service;

-- The log only grows. Erasure clears the personal part, and a trigger that the
-- service cannot switch off refuses any other value there.
REVOKE UPDATE, DELETE ON orderlog.events FROM orderlog_service;
GRANT UPDATE (personal) ON orderlog.events TO orderlog_service;

REVOKE INSERT, UPDATE, DELETE ON orderlog.migrations, orderlog_jobs.river_migration FROM orderlog_service;

-- A rebuild makes new tables and drops the old ones, so the read models are the service's own.
GRANT USAGE, CREATE ON SCHEMA orderlog_read, orderlog_next TO orderlog_service;

DO $$
DECLARE
    model name;
BEGIN
    FOR model IN SELECT tablename FROM pg_tables WHERE schemaname = 'orderlog_read' AND tableowner <> 'orderlog_service' LOOP
        EXECUTE format('ALTER TABLE orderlog_read.%I OWNER TO orderlog_service', model);
    END LOOP;
    -- The job queue rebuilds its indexes once a day. Older servers let only the owner do that.
    IF current_setting('server_version_num')::int >= 170000 THEN
        EXECUTE 'GRANT MAINTAIN ON orderlog_jobs.river_job TO orderlog_service';
    END IF;
END $$;

COMMIT;
