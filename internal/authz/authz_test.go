package authz_test

import (
	"testing"

	"github.com/orderlog/orderlog/application/access"
	"github.com/orderlog/orderlog/internal/authz"
)

func TestWhatIsUnknownIsRefused(t *testing.T) {
	if authz.Require(access.RoleAdmin, "misspelt") == nil {
		t.Error("an admin has a permission that does not exist")
	}
	for _, role := range []access.Role{"", "of-a-later-release"} {
		if authz.Require(role, authz.ReadOwnOrders) == nil {
			t.Errorf("the role %q may read orders", role)
		}
	}
}
