package console

import (
	"context"
	"time"

	"github.com/orderlog/orderlog/application/query"
	"github.com/orderlog/orderlog/internal/authz"
	"github.com/orderlog/orderlog/internal/wording"
)

const (
	projectionsPath = "/admin/projections"
	// tolerableLag is how long an event may wait for a read model before that is a concern.
	tolerableLag = 10 * time.Second
)

// Projections shows and rebuilds the read models.
type Projections interface {
	Status(ctx context.Context) ([]query.Projection, error)
	StartRebuild(ctx context.Context, name string) (query.Projection, error)
}

var projectionsPage = newPage[[]query.Projection]("projections")

func (c *console) routeProjections() {
	c.section("Projections", projectionsPath, "layers", authz.Rebuild, c.listProjections)
	c.post(projectionsPath+"/{name}/rebuild", authz.Rebuild, c.rebuild)
	c.watch(authz.Rebuild, c.lagging)
}

func (c *console) listProjections(v *visit) error {
	projections, err := c.Projections.Status(v.ctx)
	if err != nil {
		return err
	}
	return projectionsPage.render(v, projections)
}

func (c *console) rebuild(v *visit) error {
	projection, err := c.Projections.StartRebuild(v.ctx, v.r.PathValue("name"))
	if err != nil {
		return err
	}
	return v.done(projectionsPath, "Started to rebuild "+projection.Name+". The old tables answer until the new ones have caught up.")
}

func (c *console) lagging(v *visit) (concerns []concern, err error) {
	projections, err := c.Projections.Status(v.ctx)
	for _, p := range projections {
		about := concern{Tone: "warn", Title: "The " + p.Name + " read model ", Path: projectionsPath, Detail: p.Error}
		switch {
		case p.State == query.ProjectionStuck:
			about.Tone, about.Title = "bad", about.Title+"is stuck after position "+wording.Number(p.Position)
		case p.Error != "":
			about.Title += "could not be rebuilt"
		case p.Lag > 0 && c.hasWaited(v, p.Position):
			about.Title += "is " + wording.Count(p.Lag, "event") + " behind"
			about.Detail = "Lists and reports are out of date. Check that a worker is running."
		default:
			continue
		}
		concerns = append(concerns, about)
	}
	return concerns, err
}

// hasWaited judges lag by time: a count that is nothing under load is too much
// in a quiet shop whose worker has stopped.
func (c *console) hasWaited(v *visit, after int64) bool {
	next, _ := c.Log.Read(v.ctx, after, 1) // An event that cannot be read will not be projected either.
	return len(next) == 0 || time.Since(next[0].RecordedAt) > tolerableLag
}
