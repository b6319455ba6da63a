package service

import (
	"context"
	"strings"
	"time"

	"github.com/orderlog/orderlog/cmd/internal/pollstore"
	"github.com/orderlog/orderlog/internal/warehouse"
)

// ShipStationSettings make the service a Custom Store of ShipStation.
type ShipStationSettings struct {
	User     string `name:"shipstation-user" env:"ORDERLOG_SHIPSTATION_USER" placeholder:"NAME" help:"Switches ShipStation on: the user that it signs in as."`
	Password string `name:"shipstation-password" env:"ORDERLOG_SHIPSTATION_PASSWORD" placeholder:"SECRET" help:"That user's password."`
	Hold     period `name:"shipstation-hold" env:"ORDERLOG_SHIPSTATION_HOLD" placeholder:"PERIOD" help:"Keeps new orders on hold there for this long, such as 30m. Off unless set."`

	CurrencyCode bool `name:"shipstation-currency-code" env:"ORDERLOG_SHIPSTATION_CURRENCY_CODE" help:"Also sends each order's currency as CurrencyCode, which ShipStation's schema lacks."`
}

func (s ShipStationSettings) check(require func(ok bool, message string)) {
	require((s.User == "") == (s.Password == ""), "ORDERLOG_SHIPSTATION_USER and ORDERLOG_SHIPSTATION_PASSWORD must be set together")
	require(!strings.Contains(s.User, ":"), "ORDERLOG_SHIPSTATION_USER must not hold a colon, which HTTP Basic cannot send")
	require(s.Hold == 0 || s.User != "", "ORDERLOG_SHIPSTATION_HOLD needs ORDERLOG_SHIPSTATION_USER and ORDERLOG_SHIPSTATION_PASSWORD")
}

// Polls returns what is known of ShipStation's polls.
func (c *Core) Polls() pollstore.Store { return pollstore.Store{Pool: c.DB.Queries} }

func (n *Node) wireShipStation(ctx context.Context) error {
	if !n.servesAPI() {
		return nil
	}
	s := n.settings.ShipStation
	if s.User != "" {
		n.console.Polls = n.Polls()
		n.api.ShipStation = &warehouse.ShipStation{
			User: s.User, Password: s.Password, CurrencyCode: s.CurrencyCode, Orders: n.Orders, Notices: n.Notices,
			Export: warehouse.Export{Warehouse: "system:shipstation", Hold: time.Duration(s.Hold), Log: n.Store, Changes: n.Polls(), Polls: n.Polls()},
		}
	}
	return n.Polls().Switch(ctx, s.User != "")
}
