package httpapi

import (
	"context"
	"net/http"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/interfaces/internal/params"
	"github.com/orderlog/orderlog/internal/authz"
)

const (
	maxFeedWait = 2 * time.Minute
	// pageWriteTimeout drops a client that does not take its page.
	pageWriteTimeout = time.Minute
)

func (a *api) routeFeed() {
	a.route(http.MethodGet, "/v1/events", authz.ReadFeed, a.getFeed)
	a.route(http.MethodGet, "/v1/events/stream", authz.ReadFeed, a.streamFeed)
	a.engine.Group("/api", basicAsBearer).GET("/events", a.guarded(authz.ReadFeed, a.getFeedByOffset))
}

func (a *api) getFeed(c *gin.Context, caller access.Caller) error {
	query := queryOf(c)
	q, wait := query.FeedQuery(), query.Duration("wait", maxFeedWait)
	if err := checkFeedQuery(query, q, caller); err != nil {
		return err
	}
	var page eventlog.FeedPage
	var err error
	if wait == 0 {
		page, err = a.Feed.Read(c.Request.Context(), q)
	} else {
		page, err = a.awaitFeed(c, q, time.Now().Add(wait))
	}
	if err != nil {
		return err
	}
	return replyFeed(c, page)
}

func checkFeedQuery(query *params.Reader, q eventlog.FeedQuery, caller access.Caller) error {
	if err := authz.Require(caller.Role, authz.ReadPersonalLog); q.Personal && err != nil {
		return err
	}
	if q.After == 0 && q.AfterID != "" {
		query.Fault("after_id", "needs after, the position of that event")
	}
	return query.Err()
}

// awaitFeed waits for events until a time, or until the node stops. The caller's
// key must still be good when the wait is over.
func (a *api) awaitFeed(c *gin.Context, q eventlog.FeedQuery, until time.Time) (eventlog.FeedPage, error) {
	ctx := c.Request.Context()
	patience, cancel := context.WithDeadline(ctx, until)
	defer cancel()
	go func() {
		select {
		case <-a.Stopping:
			cancel()
		case <-patience.Done():
		}
	}()
	page, err := a.Feed.Await(ctx, patience, q)
	if err != nil {
		return page, err
	}
	_, err = a.authorize(c, authz.ReadFeed)
	return page, err
}

func replyFeed[T any](c *gin.Context, page T) error {
	c.Header("Cache-Control", "no-store")
	// If the connection is gone, so is the need for a deadline.
	_ = http.NewResponseController(c.Writer).SetWriteDeadline(time.Now().Add(pageWriteTimeout))
	return reply(c, http.StatusOK, page)
}
