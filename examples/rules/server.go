package main

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

// limits bound what the rules can cost.
type limits struct {
	machines    int   // that run at once
	heap, steps int64 // of each
	// decide bounds a request, its wait for a machine included. reload bounds compiling the
	// rules and running their top level.
	decide, reload time.Duration
}

// maxBody bounds the bytes of a request.
const maxBody = 64 << 10

type server struct {
	shop    *shop
	sources fs.FS
	hostMLI string
	limits  limits

	running   chan struct{} // has an element for each request that has a machine
	reloading sync.Mutex
	current   atomic.Pointer[pool]
}

func newServer(ctx context.Context, sources fs.FS, l limits) (*server, error) {
	s := &server{shop: newShop(), sources: sources, limits: l, running: make(chan struct{}, l.machines)}
	var err error
	s.hostMLI, err = vm.HostInterface(s.shop.host())
	if err != nil {
		return nil, err
	}
	return s, s.reload(ctx)
}

// reload replaces the rules, unless the new ones fail to compile or to start. Requests in
// progress finish under the old ones.
func (s *server) reload(ctx context.Context) error {
	s.reloading.Lock()
	defer s.reloading.Unlock()
	ctx, cancel := context.WithTimeout(ctx, s.limits.reload)
	defer cancel()

	options := compiler.Options{FS: s.sources, Host: s.hostMLI, Export: true}
	program, err := compiler.CompileFilesContext(ctx, []string{"rules.ml"}, options)
	if err != nil {
		return err
	}
	next := &pool{program: program, config: vm.Config{Functions: s.shop.host(), MaxHeap: s.limits.heap, MaxSteps: s.limits.steps}}
	first, err := next.start(ctx)
	if err != nil {
		return err
	}
	next.put(first)
	previous := s.current.Swap(next)
	if previous != nil {
		previous.retire()
	}
	return nil
}

func (s *server) decide(ctx context.Context, customer Customer, order Order) (Decision, error) {
	ctx, cancel := context.WithTimeout(ctx, s.limits.decide)
	defer cancel()
	select {
	case s.running <- struct{}{}:
		defer func() { <-s.running }()
		return s.current.Load().decide(ctx, customer, order)
	case <-ctx.Done():
		return Decision{}, ctx.Err()
	}
}

func (s *server) handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("POST /decide", s.serveDecision)
	mux.HandleFunc("POST /reload", s.serveReload)
	mux.HandleFunc("GET /host.mli", func(w http.ResponseWriter, _ *http.Request) { _, _ = io.WriteString(w, s.hostMLI) })
	return mux
}

func (s *server) serveDecision(w http.ResponseWriter, r *http.Request) {
	order := Order{Placed: time.Now()}
	if err := json.NewDecoder(http.MaxBytesReader(w, r.Body, maxBody)).Decode(&order); err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	customer, found := s.shop.accounts[order.Customer]
	if !found {
		http.Error(w, "there is no such customer", http.StatusNotFound)
		return
	}
	decision, err := s.decide(r.Context(), customer, order)
	var reply []byte
	if err == nil {
		reply, err = json.Marshal(decision) // fails if the price is not a number
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		http.Error(w, "there was no time to decide", http.StatusServiceUnavailable)
	case err != nil:
		http.Error(w, "the rules failed: "+err.Error(), http.StatusInternalServerError)
	default:
		w.Header().Set("Content-Type", "application/json")
		_, _ = w.Write(append(reply, '\n'))
	}
}

func (s *server) serveReload(w http.ResponseWriter, r *http.Request) {
	if err := s.reload(r.Context()); err != nil {
		http.Error(w, "the old rules stay: "+err.Error(), http.StatusUnprocessableEntity)
		return
	}
	w.WriteHeader(http.StatusNoContent)
}
