package httpapi

import (
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/internal/authz"
)

// Metrics returns the handler of /metrics. It is apart from [New] because worker
// nodes serve it too, and needs only the config's Keys, Tokens, Transient and Logger.
func Metrics(config Config, metrics http.Handler) http.Handler {
	gin.SetMode(gin.ReleaseMode)
	a := &api{Config: config, engine: gin.New()}
	for _, method := range []string{http.MethodGet, http.MethodHead} {
		a.route(method, "/metrics", authz.ReadMetrics, func(c *gin.Context, _ access.Caller) error {
			metrics.ServeHTTP(c.Writer, c.Request)
			return nil
		})
	}
	return a.engine
}
