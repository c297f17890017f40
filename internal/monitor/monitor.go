// Package monitor serves the web page on which people start and watch solves.
//
// The page is plain files that call the server's HTTP API. What the API cannot do
// for it, reading and writing files, is done here by POST, which the server
// authenticates.
package monitor

import (
	"embed"
	"encoding/json"
	"io/fs"
	"net/http"
	"net/url"
	"path"

	pb "github.com/splitroute/splitroute/gen/splitroute/v1"
	"github.com/splitroute/splitroute/internal/format/render"
	"github.com/splitroute/splitroute/internal/limits"
)

//go:embed page
var embedded embed.FS

// Config says what the page may do. The zero value is ready to use.
type Config struct {
	// Limits are the server's. Default: the default limits.
	Limits *pb.Limits
	// Tiles put streets under the map. Default: none, and the page loads nothing from elsewhere.
	Tiles *Tiles
}

// policy allows the page's own files and calls, the drivers' sheets in a frame from
// which they are printed, and any tiles. It lets no string become markup.
func (c Config) policy() string {
	images := "'self'"
	if c.Tiles != nil {
		images += " " + c.Tiles.origin
	}
	return "default-src 'none'; script-src 'self'; style-src 'self' " + render.StyleSource() + "; img-src " + images + "; " +
		"connect-src 'self'; frame-src blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
}

// settings tells a caller who is signed in what the operator has set.
func (c Config) settings(*http.Request) ([]byte, error) {
	return json.Marshal(map[string]any{"tiles": c.Tiles})
}

// mediaTypes are fixed here, because the system's own table may be wrong, and a
// browser runs no module of the wrong type.
var mediaTypes = map[string]string{
	".html": "text/html; charset=utf-8",
	".css":  "text/css; charset=utf-8",
	".js":   "text/javascript; charset=utf-8",
	".svg":  "image/svg+xml",
}

// Handler serves the page.
func Handler(config Config) http.Handler {
	f, policy := files{limits.WithDefaults(config.Limits)}, config.policy()
	mux := http.NewServeMux()
	mux.HandleFunc("GET /", serveAsset)
	mux.Handle("POST /files/settings", endpoint(config.settings))
	mux.Handle("POST /files/example", endpoint(example))
	mux.Handle("POST /files/instance", endpoint(f.inspect))
	mux.Handle("POST /files/plan", endpoint(f.writePlan))
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Security-Policy", policy)
		w.Header().Set("Cross-Origin-Opener-Policy", "same-origin")
		w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
		w.Header().Set("Cache-Control", "no-store")
		mux.ServeHTTP(w, r)
	})
}

// JobURL returns the address at which the page at base shows a job.
func JobURL(base, id string) string { return base + "#job=" + url.QueryEscape(id) }

func serveAsset(w http.ResponseWriter, r *http.Request) {
	name := r.URL.Path
	if name == "/" {
		name = "/index.html"
	}
	content, err := fs.ReadFile(embedded, "page"+name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", mediaTypes[path.Ext(name)])
	_, _ = w.Write(content) // A reader that has left needs no answer.
}
