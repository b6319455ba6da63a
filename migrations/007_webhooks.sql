-- +goose Up

-- An enabled endpoint has a checkpoint in orderlog.reactions, as "webhook-<id>".
CREATE TABLE orderlog.webhooks (
    id                    text        PRIMARY KEY,
    url                   text        NOT NULL,
    description           text        NOT NULL,
    event_types           text[]      NOT NULL,
    personal              boolean     NOT NULL,
    -- Secrets sign, so unlike API keys they cannot be kept as hashes.
    secret                text        NOT NULL,
    old_secret            text        NOT NULL DEFAULT '',
    old_secret_expires_at timestamptz,
    disabled_reason       text        NOT NULL DEFAULT '' CHECK (disabled_reason IN ('', 'manual', 'gone')),
    -- Where the checkpoint stood when the endpoint was disabled.
    resume_after          bigint,
    created_at            timestamptz NOT NULL DEFAULT now(),
    updated_at            timestamptz NOT NULL DEFAULT now(),
    CHECK ((disabled_reason = '') = (resume_after IS NULL))
);
