openapi: 3.1.0
info:
  title: Orderlog
  version: 1.1.0
  description: |
    An event-sourced order service. Bodies are UTF-8 JSON, whatever Content-Type says.
    An unknown field is refused. An optional field may be absent, null or an empty text,
    unless it says that an empty text clears it.

    A query parameter that a route does not take is ignored, and named in the answer's
    Orderlog-Ignored-Parameters header. A GET that answers with an object names it in ignored_parameters too.
security:
  - bearer: []
paths:
  /healthz:
    get:
      operationId: getHealth
      summary: Whether the process is alive
      tags: [Operations]
      security: []
      responses:
        "200": {$ref: "#/components/responses/Healthy"}
  /readyz:
    get:
      operationId: getReadiness
      summary: Whether the node can do its work now
      tags: [Operations]
      security: []
      responses:
        "200": {$ref: "#/components/responses/Healthy"}
        default: {$ref: "#/components/responses/Problem"}
  /openapi.yaml:
    get:
      operationId: getOpenAPI
      summary: This document
      tags: [Operations]
      security: []
      responses:
        "200":
          description: The document.
          content: {application/yaml: {}}
components:
  securitySchemes:
    bearer:
      type: http
      scheme: bearer
      description: |
        An API key, or a customer's JWT. A key has one role, and a route outside it answers 403.
        admin: everything. support: order commands and queries, notices, and one order's outside calls.
        store: order commands and queries, exports, the feed and metrics. reader: the same without commands.
        follower: the feed without personal data.
  parameters:
    OrderID: {name: id, in: path, required: true, schema: {type: string}}
    Cursor: {name: cursor, in: query, description: The next_cursor of the page before., schema: {type: string}}
    Limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 500, default: 50}}
    MinPosition:
      name: min_position
      in: query
      description: Wait up to 5 s for the read model to reach this position, such as a command's Orderlog-Position.
      schema: {type: integer, minimum: 0}
    From: {name: from, in: query, description: "An RFC 3339 time, or a date in tz.", schema: {type: string}}
    To: {name: to, in: query, description: "An RFC 3339 time (exclusive), or a date in tz (inclusive).", schema: {type: string}}
    Zone: {name: tz, in: query, description: An IANA time zone in any letter case., schema: {type: string, default: UTC}}
  responses:
    Healthy:
      description: All is well.
      content:
        application/json:
          schema: {type: object, required: [status], properties: {status: {const: ok}}}
    Problem:
      description: The request was refused, or failed. A 429 or 503 comes with Retry-After.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
  schemas:
    Amount: {type: string, pattern: '^-?[0-9]+(\.[0-9]+)?$', description: A decimal with the currency's ISO 4217 digits., examples: ["12.50"]}
    Currency: {type: string, pattern: "^[A-Z]{3}$"}
    Time: {type: string, format: date-time}
    NextCursor: {type: [string, "null"], description: Null on the last page.}
    IgnoredParameters:
      type: array
      description: Up to 10 query parameters that had no effect. Absent where there are none.
      items: {type: string}
    Problem:
      type: object
      description: An RFC 9457 problem document.
      required: [title, status, code, detail]
      properties:
        title: {type: string}
        status: {type: integer}
        code:
          type: string
          description: |
            400 malformed_request, idempotency_key_required; 401 unauthenticated; 403 forbidden; 404 not_found;
            405 method_not_allowed; 409 order_exists, already_shipped, already_canceled, quantity_unavailable,
            refund_exceeds_paid, payment_conflict, invalid_transition, cursor_ahead, cursor_diverged; 412 version_conflict;
            413 too_large; 422 invalid_request, idempotency_key_reused; 429 rate_limited; 500 internal; 503 unavailable.
        detail: {type: string}
        errors:
          type: array
          items:
            type: object
            required: [pointer, detail]
            properties:
              pointer: {type: string, description: "A JSON pointer to the field, or /name for a query parameter."}
              detail: {type: string}
