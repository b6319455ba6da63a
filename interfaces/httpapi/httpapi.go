// Package httpapi is the web API.
package httpapi

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strconv"
	"sync"

	"github.com/gin-gonic/gin"
	"github.com/go-json-experiment/json"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/application/command"
	"github.com/orderlog/orderlog/application/eventlog"
	"github.com/orderlog/orderlog/application/payment"
	"github.com/orderlog/orderlog/application/policy"
	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/application/reaction"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/journal"
	"github.com/orderlog/orderlog/internal/staff"
	"github.com/orderlog/orderlog/internal/warehouse"
)

// Config is what the API stands on. Without Journal, it lacks the journal's exports.
type Config struct {
	Orders      *command.Orders
	ReadModels  query.ReadModels
	Projections Projections
	Deliveries  Deliveries
	Exports     Exports
	Journal     journal.Log
	Erasure     policy.Erasure
	Feed        eventlog.Feed
	Webhooks    reaction.Webhooks
	Notices     payment.Notices
	Providers   map[order.Provider]ProviderInbox
	Keys        Keys
	Tokens      Tokens
	// ShipStation is nil unless it is switched on.
	ShipStation *warehouse.ShipStation
	// Stopping is closed when the node shuts down, which ends long polls and streams.
	Stopping <-chan struct{}
	// Transient reports whether an error means that the database is away.
	Transient func(error) bool
	Logger    *slog.Logger
}

var errNoRoute = problem.Refuse(order.CodeNotFound, "there is no such route; /openapi.yaml lists them")

type api struct {
	Config
	engine *gin.Engine
}

// New returns the API's handler.
func New(config Config) http.Handler {
	gin.SetMode(gin.ReleaseMode)
	a := &api{Config: config, engine: gin.New()}
	a.engine.HandleMethodNotAllowed = true
	a.engine.RedirectTrailingSlash = false
	a.engine.NoRoute(a.answer(func(*gin.Context) error { return errNoRoute }))
	a.engine.NoMethod(a.answer(func(c *gin.Context) error {
		return problem.Refuse(problem.MethodNotAllowed, "this route takes %s", c.Writer.Header().Get("Allow"))
	}))

	a.routeOpenAPI()
	a.routeCommands()
	a.routeOrders()
	a.routeQueries()
	a.routeReports()
	a.routeFeed()
	a.routeExports()
	a.routeProjections()
	a.routeDeliveries()
	a.routeWebhooks()
	a.routeProviders()
	a.routeShipStation()
	a.routeNotices()
	a.routeErasure()
	return a.engine
}

// A handler writes its answer, or returns the error that is to be the answer.
type handler func(*gin.Context, access.Caller) error

// route adds a route for callers who have a permission.
func (a *api) route(method, path string, needs authz.Permission, handle handler) {
	a.engine.Handle(method, path, a.guarded(needs, handle))
}

func (a *api) guarded(needs authz.Permission, handle handler) gin.HandlerFunc {
	return a.answer(func(c *gin.Context) error {
		caller, err := a.authorize(c, needs)
		if err != nil {
			return err
		}
		c.Request = c.Request.WithContext(staff.WithOperator(c.Request.Context(), staff.Holder(caller, staff.ViaAPI)))
		if err := refuseFalseTrial(c); err != nil {
			return err
		}
		return handle(c, caller)
	})
}

func (a *api) answer(handle func(*gin.Context) error) gin.HandlerFunc {
	return func(c *gin.Context) {
		// The pattern lets logs and metrics name a route without its ids.
		c.Request.Pattern = c.FullPath()
		defer func() {
			cause := recover()
			if err, _ := cause.(error); errors.Is(err, http.ErrAbortHandler) {
				panic(cause)
			}
			if cause != nil {
				a.fail(c, fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
			}
		}()
		if err := handle(c); err != nil {
			a.fail(c, err)
		}
	}
}

func (a *api) fail(c *gin.Context, err error) {
	ctx := c.Request.Context()
	p := problem.From(err, a.Transient)
	if p.Status >= http.StatusInternalServerError && ctx.Err() != context.Canceled {
		a.Logger.ErrorContext(ctx, "a request failed", "route", c.FullPath(), "status", p.Status, "error", err)
	}
	if c.Writer.Written() {
		panic(http.ErrAbortHandler) // Cut the connection, so that half an answer is not taken for a whole one.
	}
	p.Write(c.Writer)
}

// reply sends a value as JSON.
func reply[T any](c *gin.Context, status int, value T) error {
	buffer := answers.Get().(*bytes.Buffer)
	defer func() {
		if buffer.Reset(); buffer.Cap() <= maxPooledAnswer {
			answers.Put(buffer)
		}
	}()
	if err := json.MarshalWrite(buffer, &value, json.Deterministic(true)); err != nil {
		return fmt.Errorf("encode the answer: %w", err)
	}
	body, err := withIgnored(c, buffer.Bytes())
	if err != nil {
		return err
	}
	c.Header("Content-Length", strconv.Itoa(len(body)+1))
	c.Data(status, "application/json", append(body, '\n'))
	return nil
}

// answers holds the buffers of past answers, but for the large ones.
var answers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

const maxPooledAnswer = 64 << 10

// replyList sends a list that needs no paging, in the shape of one that does.
func replyList[T any](c *gin.Context, rows []T) error {
	return reply(c, http.StatusOK, query.Page[T]{Data: rows})
}
