-- Orderlog's two database roles. Run this once, as an administrator, connected to
-- Orderlog's database. Then give each role a password, such as with \password.

-- Owns the schema. Only "orderlog migrate" and "orderlog restore" connect as it.
CREATE ROLE orderlog_owner LOGIN;

-- Everything else connects as this. Its rights come from grants.sql.
CREATE ROLE orderlog_service LOGIN;

-- Lets the owner hand the read models over to the service.
GRANT orderlog_service TO orderlog_owner;

DO $$ BEGIN
    EXECUTE format('GRANT CREATE ON DATABASE %I TO orderlog_owner', current_database());
    -- "orderlog verify" replays the log into temporary tables.
    EXECUTE format('GRANT CONNECT, TEMPORARY ON DATABASE %I TO orderlog_service', current_database());
END $$;
