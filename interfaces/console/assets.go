package console

import (
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"net/http"
	"sync"
)

//go:embed static
var static embed.FS

// assetsVersion changes with any asset, so that browsers can keep them for good.
var assetsVersion = sync.OnceValue(func() string {
	sum := sha256.New()
	names, _ := fs.Glob(static, "static/*") // Embedded files are always there to read.
	for _, name := range names {
		content, _ := static.ReadFile(name)
		sum.Write(content)
	}
	return fmt.Sprintf("%.6x", sum.Sum(nil))
})

func assetPath(name string) string { return "/admin/static/" + name + "?v=" + assetsVersion() }

func (c *console) routeAssets() {
	c.mux.HandleFunc("GET /admin/static/{name}", func(w http.ResponseWriter, r *http.Request) {
		// During an upgrade, another node's page may ask for another version.
		if r.URL.Query().Get("v") == assetsVersion() {
			w.Header().Set("Cache-Control", "public, max-age=31536000, immutable")
		}
		http.ServeFileFS(w, r, static, "static/"+r.PathValue("name"))
	})
}
