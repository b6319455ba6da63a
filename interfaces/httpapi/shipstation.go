package httpapi

import (
	"github.com/gin-gonic/gin"

	"github.com/orderlog/orderlog/domain/order"
	"github.com/orderlog/orderlog/interfaces/internal/problem"
	"github.com/orderlog/orderlog/interfaces/internal/shipstation"
)

func (a *api) routeShipStation() {
	serve := a.answer(func(c *gin.Context) error {
		if a.ShipStation == nil {
			return problem.Refuse(order.CodeNotFound, "ShipStation is not set up")
		}
		return (*shipstation.Store)(a.ShipStation).Serve(c.Writer, c.Request)
	})
	a.engine.GET("/v1/providers/shipstation", serve)
	a.engine.POST("/v1/providers/shipstation", serve)
}
