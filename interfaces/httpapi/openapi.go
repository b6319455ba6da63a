package httpapi

import (
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"slices"
	"sync"

	"github.com/gin-gonic/gin"
	"github.com/goccy/go-yaml"
)

// The OpenAPI document is written in parts, one for each area of the API.
//
//go:embed openapi/*.yaml
var openAPIParts embed.FS

var openAPI = sync.OnceValues(func() ([]byte, error) {
	names, err := fs.Glob(openAPIParts, "openapi/*.yaml")
	if err != nil {
		return nil, err
	}
	var document yaml.MapSlice
	for _, name := range names {
		var part yaml.MapSlice
		text, err := openAPIParts.ReadFile(name)
		if err == nil {
			err = yaml.UnmarshalWithOptions(text, &part, yaml.UseOrderedMap())
		}
		if err != nil {
			return nil, fmt.Errorf("read %s: %w", name, err)
		}
		document = merge(document, part)
	}
	return yaml.MarshalWithOptions(document, yaml.UseLiteralStyleIfMultiline(true))
})

func merge(into, from yaml.MapSlice) yaml.MapSlice {
	for _, item := range from {
		i := slices.IndexFunc(into, func(other yaml.MapItem) bool { return other.Key == item.Key })
		if i < 0 {
			into = append(into, item)
			continue
		}
		into[i].Value = merge(into[i].Value.(yaml.MapSlice), item.Value.(yaml.MapSlice))
	}
	return into
}

func (a *api) routeOpenAPI() {
	a.engine.GET("/openapi.yaml", a.answer(func(c *gin.Context) error {
		document, err := openAPI()
		if err == nil {
			c.Data(http.StatusOK, "application/yaml", document)
		}
		return err
	}))
}
