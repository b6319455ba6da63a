paths:
  /metrics:
    get:
      operationId: getMetrics
      summary: The node's metrics, for Prometheus
      description: Any API key may read them. Worker nodes serve this route too.
      tags: [Operations]
      responses:
        "200":
          description: The metrics, in Prometheus's text format.
          content: {text/plain: {}}
        default: {$ref: "#/components/responses/Problem"}
