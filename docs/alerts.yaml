# Prometheus alert rules for Orderlog. monitoring.md says what to do about each.
# They expect the scrape job to be called "orderlog". Every node reports the
# database's figures, so those rules take the largest.
groups:
  - name: orderlog
    rules:
      - alert: OrderlogNodeDown
        expr: up{job="orderlog"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped."

      - alert: OrderlogDatabaseDown
        expr: orderlog_database_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot read its database."

      - alert: OrderlogRequestsFailing
        expr: |
          sum(rate(orderlog_request_duration_seconds_count{status=~"5..", route!="/readyz"}[5m]))
            / sum(rate(orderlog_request_duration_seconds_count{route!~"/healthz|/readyz|/metrics"}[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value | humanizePercentage }} of requests get a 5xx."

      - alert: OrderlogOverloaded
        expr: sum by (instance, limit) (rate(orderlog_requests_turned_away_total{limit=~"requests|bodies|streams|exports"}[5m])) > 0.1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has no room for more {{ $labels.limit }}."

      - alert: OrderlogAuthenticationFailing
        expr: sum(rate(orderlog_requests_turned_away_total{limit="failure_rate"}[5m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Wrong keys or tokens keep arriving.

      - alert: OrderlogCommandsSlow
        expr: |
          histogram_quantile(0.99, sum by (le) (
            rate(orderlog_request_duration_seconds_bucket{method=~"POST|PUT", route=~"/v1/orders.*"}[5m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "The slowest 1% of commands take over {{ $value | humanizeDuration }}."

      - alert: OrderlogBatchesFull
        expr: rate(orderlog_append_batch_size_sum[5m]) / rate(orderlog_append_batch_size_count[5m]) > 256
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Appends on {{ $labels.instance }} arrive almost faster than they commit."

      - alert: OrderlogManyConflicts
        expr: sum(rate(orderlog_event_conflicts_total[5m])) > 1 + 0.2 * sum(rate(orderlog_events_total[5m]))
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Many commands are repeats, or race for the same orders.

      - alert: OrderlogProjectionStuck
        expr: max by (projection) (orderlog_projection_stuck) == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The {{ $labels.projection }} read model cannot get past an event."

      # Each of the next three fires when an event that was in the log five minutes
      # ago has still not been reached, which suits a quiet shop and a busy one alike.
      - alert: OrderlogProjectionBehind
        expr: max by (projection) (orderlog_projection_lag_events > ignoring (projection) group_left () (orderlog_log_head - orderlog_log_head offset 5m))
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.projection }} read model is {{ $value }} events behind."

      - alert: OrderlogHandlerBehind
        expr: max by (handler) (orderlog_reaction_lag_events > ignoring (handler) group_left () (orderlog_log_head - orderlog_log_head offset 5m))
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The {{ $labels.handler }} handler is {{ $value }} events behind."

      - alert: OrderlogForwarderBehind
        expr: max by (forwarder) (orderlog_forwarder_lag_events > ignoring (forwarder) group_left () (orderlog_log_head - orderlog_log_head offset 5m))
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.forwarder }} forwarder is {{ $value }} events behind."

      - alert: OrderlogDeliveriesRetrying
        expr: max by (handler) (orderlog_deliveries{state="retrying"}) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "Calls of the {{ $labels.handler }} handler have been failing for half an hour."

      - alert: OrderlogDeadLetters
        expr: max by (handler) (orderlog_deliveries{state="dead"}) > 0
        labels: {severity: warning}
        annotations:
          summary: "The {{ $labels.handler }} handler has {{ $value }} dead letters."

      - alert: OrderlogRefundFailed
        expr: max by (provider) (orderlog_refunds_owed{status="failed"}) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} refunds through {{ $labels.provider }} have failed, and are still owed."

      - alert: OrderlogRefundOverdue
        expr: max by (provider, status) (orderlog_oldest_refund_owed_age_seconds) > 86400
        labels: {severity: critical}
        annotations:
          summary: "A {{ $labels.status }} {{ $labels.provider }} refund has been owed for {{ $value | humanizeDuration }}."
