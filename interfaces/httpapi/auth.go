package httpapi

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application"
	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
)

// Keys checks API keys.
type Keys interface {
	Authenticate(ctx context.Context, hash application.KeyHash) (application.Caller, error)
}

// Tokens checks customers' tokens.
type Tokens interface {
	Verify(ctx context.Context, token string) (application.Caller, error)
}

var (
	admins             = []application.Role{application.RoleAdmin}
	writers            = []application.Role{application.RoleAdmin, application.RoleStore}
	writersOrCustomers = []application.Role{application.RoleAdmin, application.RoleStore, application.RoleCustomer}
	readers            = []application.Role{application.RoleAdmin, application.RoleStore, application.RoleReader}
	readersOrCustomers = []application.Role{application.RoleAdmin, application.RoleStore, application.RoleReader, application.RoleCustomer}
)

func (a *api) authorize(c *gin.Context, roles []application.Role) (application.Caller, error) {
	scheme, credential, _ := strings.Cut(c.GetHeader("Authorization"), " ")
	if credential = strings.TrimSpace(credential); !strings.EqualFold(scheme, "Bearer") || credential == "" {
		return application.Caller{}, problem.Refuse(problem.Unauthenticated, "send a key or a customer's token as Authorization: Bearer …")
	}
	caller, err := a.authenticate(c.Request.Context(), credential)
	if err == nil && !slices.Contains(roles, caller.Role) {
		err = problem.Refuse(order.CodeForbidden, "the %s role may not use this route", caller.Role)
	}
	return caller, err
}

func (a *api) authenticate(ctx context.Context, credential string) (application.Caller, error) {
	// Every JWT starts with `{"` in base64. The admin key of the settings may look like anything.
	if !strings.HasPrefix(credential, "ey") || strings.Count(credential, ".") != 2 {
		return a.Keys.Authenticate(ctx, application.HashKey(credential))
	}
	caller, err := a.Tokens.Verify(ctx, credential)
	if errors.Is(err, application.ErrUnauthenticated) {
		if holder, keyErr := a.Keys.Authenticate(ctx, application.HashKey(credential)); keyErr == nil {
			return holder, nil
		}
	}
	return caller, err
}
