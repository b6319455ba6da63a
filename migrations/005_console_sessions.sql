-- +goose Up

-- A browser's session in the console, or a one-time link that opens one. Only the
-- token's hash is kept. Either is good only while its key is.
CREATE TABLE orderlog.console_tokens (
    hash       bytea       PRIMARY KEY,
    kind       text        NOT NULL CHECK (kind IN ('session', 'link')),
    key_hash   bytea       NOT NULL,
    expires_at timestamptz NOT NULL
);
