package httpapi

import (
	"context"
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application"
)

// Projections shows and rebuilds the read models.
type Projections interface {
	Status(ctx context.Context) ([]application.Projection, error)
	StartRebuild(ctx context.Context, name string) (application.Projection, error)
}

func (a *api) routeProjections() {
	a.route(http.MethodGet, "/v1/projections", admins, a.listProjections)
	a.route(http.MethodPost, "/v1/projections/:name/rebuild", admins, a.rebuild)
}

func (a *api) listProjections(c *gin.Context, _ application.Caller) error {
	projections, err := a.Projections.Status(c.Request.Context())
	if err != nil {
		return err
	}
	return replyList(c, projections)
}

func (a *api) rebuild(c *gin.Context, _ application.Caller) error {
	projection, err := a.Projections.StartRebuild(c.Request.Context(), c.Param("name"))
	if err != nil {
		return err
	}
	return reply(c, http.StatusAccepted, projection)
}
