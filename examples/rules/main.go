// Rules is an HTTP server that decides on orders by rules written in ML.
//
//	go run ./examples/rules -rules examples/rules/shop
//	curl localhost:8080/decide -d '{"customer": "ada", "items": {"tea": 2}, "coupon": "WELCOME"}'
//	curl localhost:8080/reload -X POST
//	curl localhost:8080/host.mli
//
// The rules are not trusted. They see only what host.go gives them, run in machines with
// limits (pool.go), and can be replaced while requests are being served (server.go).
package main

import (
	"context"
	"flag"
	"log"
	"net/http"
	"os"
	"runtime"
	"time"
)

func main() {
	address := flag.String("addr", "localhost:8080", "where to listen")
	folder := flag.String("rules", "shop", "the folder that has rules.ml")
	flag.Parse()

	// Unlike os.DirFS, a Root follows no link out of its folder.
	root, err := os.OpenRoot(*folder)
	if err != nil {
		log.Fatal(err)
	}
	s, err := newServer(context.Background(), root.FS(), limits{
		machines: runtime.GOMAXPROCS(0),
		heap:     16 << 20,
		steps:    10_000_000,
		decide:   200 * time.Millisecond,
		reload:   5 * time.Second,
	})
	if err != nil {
		log.Fatal(err)
	}
	log.Print("listening on ", *address)
	listener := http.Server{Addr: *address, Handler: s.handler(), ReadTimeout: 10 * time.Second}
	log.Fatal(listener.ListenAndServe())
}
