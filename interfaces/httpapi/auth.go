package httpapi

import (
	"context"
	"errors"
	"strings"

	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/internal/authz"
)

// Keys checks API keys.
type Keys interface {
	Authenticate(ctx context.Context, hash access.KeyHash) (access.Caller, error)
}

// Tokens checks customers' tokens.
type Tokens interface {
	Verify(ctx context.Context, token string) (access.Caller, error)
}

func (a *api) authorize(c *gin.Context, needs authz.Permission) (access.Caller, error) {
	scheme, credential, _ := strings.Cut(c.GetHeader("Authorization"), " ")
	if credential = strings.TrimSpace(credential); !strings.EqualFold(scheme, "Bearer") || credential == "" {
		return access.Caller{}, problem.Refuse(problem.Unauthenticated, "send a key or a customer's token as Authorization: Bearer …")
	}
	caller, err := a.authenticate(c.Request.Context(), credential)
	if err == nil {
		err = authz.Require(caller.Role, needs)
	}
	return caller, err
}

func (a *api) authenticate(ctx context.Context, credential string) (access.Caller, error) {
	// Every JWT starts with `{"` in base64. The admin key of the settings may look like anything.
	if !strings.HasPrefix(credential, "ey") || strings.Count(credential, ".") != 2 {
		return a.Keys.Authenticate(ctx, access.HashKey(credential))
	}
	caller, err := a.Tokens.Verify(ctx, credential)
	if errors.Is(err, access.ErrUnauthenticated) {
		if holder, keyErr := a.Keys.Authenticate(ctx, access.HashKey(credential)); keyErr == nil {
			return holder, nil
		}
	}
	return caller, err
}
