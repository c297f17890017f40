package server

import (
	"bytes"
	_ "embed"
	"net/http"
	"time"
)

// openAPI describes the routes of [gateway]. `make generate` writes it.
//
//go:embed openapi.json
var openAPI []byte

func serveOpenAPI(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(openAPI))
}
