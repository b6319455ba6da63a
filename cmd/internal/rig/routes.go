package rig

import (
	"context"
	"log/slog"
	"net/http"
	"reflect"
	"slices"
	"testing"

	"github.com/alecthomas/kong"
	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/cmd/internal/service"
	"github.com/orderlog/orderlog/infrastructure/pgtest"
	"github.com/orderlog/orderlog/interfaces/console"
	"github.com/orderlog/orderlog/interfaces/httpapi"
	"github.com/orderlog/orderlog/internal/journal"
	"github.com/orderlog/orderlog/internal/recovery"
	"github.com/orderlog/orderlog/internal/staff"
)

// APIRoutes asks the API's router for its routes, such as "GET /v1/orders/:id".
func APIRoutes() []string {
	api := httpapi.New(httpapi.Config{Deliveries: struct{ httpapi.Deliveries }{}, Journal: struct{ journal.Log }{}})
	return Map(api.(*gin.Engine).Routes(), func(route gin.RouteInfo) string { return route.Method + " " + route.Path })
}

// ConsoleRoutes asks the console's router for its routes, such as "GET /admin/orders/{id}".
func ConsoleRoutes() []string {
	return patternsOf(console.New(console.Config{
		Deliveries: struct{ console.Deliveries }{}, Recovery: recovery.Recovery{Restores: struct{ recovery.Restores }{}},
		StaffKeys: struct{ staff.Keys }{}, Audit: struct{ staff.AuditLog }{}, Journal: struct{ journal.Log }{},
	}))
}

// NodeRoutes opens a node, and returns the routes that it serves beside those two routers.
func NodeRoutes(t testing.TB) []string {
	var line struct {
		Storage  service.Storage  `embed:""`
		Settings service.Settings `embed:""`
	}
	_, err := kong.Must(&line, kong.Vars{"data_dir": t.TempDir()}).Parse([]string{"--listen=127.0.0.1:0"})
	Check(t, err)
	line.Storage.DatabaseURL = pgtest.NewDatabase(t)
	node, err := service.OpenNode(context.Background(), line.Storage, line.Settings, slog.New(slog.DiscardHandler))
	Check(t, err)
	defer func() { Check(t, node.Close()) }()
	return slices.DeleteFunc(patternsOf(node), func(pattern string) bool { return pattern == "/" || pattern == "/admin" || pattern == "/admin/" })
}

// patternsOf reads the patterns out of a struct's ServeMux, which has no method
// that lists them. If net/http renames these fields, it panics.
func patternsOf(owner any) (patterns []string) {
	var visit func(node reflect.Value)
	visit = func(node reflect.Value) {
		if node = reflect.Indirect(node); !node.IsValid() {
			return
		}
		if pattern := node.FieldByName("pattern"); !pattern.IsNil() {
			patterns = append(patterns, pattern.Elem().FieldByName("str").String())
		}
		visit(node.FieldByName("emptyChild"))
		visit(node.FieldByName("multiChild"))
		children := node.FieldByName("children")
		for _, few := range children.FieldByName("s").Seq2() {
			visit(few.FieldByName("value"))
		}
		for _, many := range children.FieldByName("m").Seq2() {
			visit(many)
		}
	}
	for field, value := range reflect.ValueOf(owner).Elem().Fields() {
		if field.Type == reflect.TypeFor[*http.ServeMux]() {
			visit(value.Elem().FieldByName("tree"))
		}
	}
	return patterns
}
