package service

import (
	"context"
	"errors"

	"github.com/orderlog/orderlog/application"
	"github.com/orderlog/orderlog/infrastructure/customertoken"
	"github.com/orderlog/orderlog/infrastructure/postgres"
	"github.com/orderlog/orderlog/interfaces/httpapi"
)

func (n *Node) wireAPI(context.Context) error {
	n.mux.Handle("GET /healthz", httpapi.Probe(func(context.Context) error { return nil }))
	n.mux.Handle("GET /readyz", httpapi.Probe(n.ready))
	if !n.servesAPI() {
		return nil
	}
	n.api.Orders, n.api.ReadModels, n.api.Projections, n.api.Deliveries = n.Orders, n.Projections, n.Projections, n.Queue
	n.api.Keys, n.api.Tokens = n.Keys, customertoken.New(customertoken.Options(n.settings.Customers))
	n.api.Exports = n.Store
	n.api.Feed, n.api.Stopping = application.Feed{Tail: n.Store.Tail(), Store: n.Store}, n.stopping
	n.api.Erasure = n.Erasure()
	n.api.Transient, n.api.Logger = postgres.Transient, n.Logger
	n.mux.Handle("/", httpapi.New(n.api))
	return nil
}

func (n *Node) ready(ctx context.Context) error {
	if _, err := n.Store.Head(ctx); err != nil {
		return errors.New("the database does not answer")
	}
	return nil
}
