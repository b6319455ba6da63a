-- +goose Up

CREATE TABLE orderlog.api_keys (
    hash       bytea       PRIMARY KEY,
    name       text        NOT NULL,
    role       text        NOT NULL CHECK (role IN ('admin', 'store', 'reader')),
    created_at timestamptz NOT NULL DEFAULT now(),
    revoked_at timestamptz
);

-- Events name their actor by the key's name.
CREATE UNIQUE INDEX api_keys_active_name ON orderlog.api_keys (name) WHERE revoked_at IS NULL;
