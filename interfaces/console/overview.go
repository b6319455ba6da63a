package console

var overviewPage = newPage[overview]("overview")

type overview struct {
	Concerns []concern
}

func (c *console) routeOverview() {
	c.section("Overview", "/admin", "overview", anyone, c.showOverview)
	c.get("/admin/{$}", anyone, func(v *visit) error { return v.redirect("/admin") })
}

func (c *console) showOverview(v *visit) error {
	concerns, err := c.concerns(v)
	if err != nil {
		return err
	}
	return overviewPage.render(v, overview{Concerns: concerns})
}
