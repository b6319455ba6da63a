package httpapi

import (
	"context"
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/internal/authz"
)

// Projections shows and rebuilds the read models.
type Projections interface {
	Status(ctx context.Context) ([]query.Projection, error)
	StartRebuild(ctx context.Context, name string) (query.Projection, error)
}

func (a *api) routeProjections() {
	a.route(http.MethodGet, "/v1/projections", authz.Rebuild, a.listProjections)
	a.route(http.MethodPost, "/v1/projections/:name/rebuild", authz.Rebuild, a.rebuild)
}

func (a *api) listProjections(c *gin.Context, _ access.Caller) error {
	projections, err := a.Projections.Status(c.Request.Context())
	if err != nil {
		return err
	}
	return replyList(c, projections)
}

func (a *api) rebuild(c *gin.Context, _ access.Caller) error {
	projection, err := a.Projections.StartRebuild(c.Request.Context(), c.Param("name"))
	if err != nil {
		return err
	}
	return reply(c, http.StatusAccepted, projection)
}
