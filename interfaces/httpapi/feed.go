package httpapi

import (
	"context"
	"net/http"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
)

const (
	maxFeedWait = 2 * time.Minute
	// pageWriteTimeout drops a client that does not take its page.
	pageWriteTimeout = time.Minute
)

// feedRoutes serve the log to other systems.
type feedRoutes struct {
	*api
	// rechecking lets one waiting client ask about its key, so that the others
	// with that key find the answer cached.
	rechecking chan struct{}
}

func (a *api) routeFeed() {
	f := feedRoutes{api: a, rechecking: make(chan struct{}, 1)}
	a.route(http.MethodGet, "/v1/events", readers, f.getPage)
	a.route(http.MethodGet, "/v1/events/stream", readers, f.stream)
	a.engine.Group("/api", basicAsBearer).GET("/events", a.guarded(readers, f.getByOffset))
}

func (f feedRoutes) getPage(c *gin.Context, caller application.Caller) error {
	query := params.FromQuery(c.Request.URL)
	q, wait := query.FeedQuery(), query.Duration("wait", maxFeedWait)
	if err := checkFeedQuery(query, q, caller); err != nil {
		return err
	}
	var page application.FeedPage
	var err error
	if wait == 0 {
		page, err = f.Feed.Read(c.Request.Context(), q)
	} else {
		page, err = f.await(c, q, time.Now().Add(wait))
	}
	if err != nil {
		return err
	}
	return replyFeed(c, page)
}

func checkFeedQuery(query *params.Reader, q application.FeedQuery, caller application.Caller) error {
	if q.Personal && caller.Role != application.RoleAdmin {
		return problem.Refuse(order.CodeForbidden, "only an admin may read the feed with personal data")
	}
	return query.Err()
}

// await waits for events until a time, or until the node stops. The caller's
// key must still be good when the wait is over.
func (f feedRoutes) await(c *gin.Context, q application.FeedQuery, until time.Time) (application.FeedPage, error) {
	ctx := c.Request.Context()
	patience, cancel := context.WithDeadline(ctx, until)
	defer cancel()
	go func() {
		select {
		case <-f.Stopping:
			cancel()
		case <-patience.Done():
		}
	}()
	page, err := f.Feed.Await(ctx, patience, q)
	if err != nil {
		return page, err
	}
	return page, f.recheckKey(c)
}

func (f feedRoutes) recheckKey(c *gin.Context) error {
	select {
	case f.rechecking <- struct{}{}:
		defer func() { <-f.rechecking }()
	case <-c.Request.Context().Done():
		return c.Request.Context().Err()
	}
	_, err := f.authorize(c, readers)
	return err
}

func replyFeed[T any](c *gin.Context, page T) error {
	c.Header("Cache-Control", "no-store")
	// If the connection is gone, so is the need for a deadline.
	_ = http.NewResponseController(c.Writer).SetWriteDeadline(time.Now().Add(pageWriteTimeout))
	return reply(c, http.StatusOK, page)
}
