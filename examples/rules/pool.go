package main

import (
	"context"
	"errors"
	"sync"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/vm"
)

// A pool has the idle machines of one version of the rules. Each serves one request at a time, and
// keeps what the rules store in top-level variables from one request to the next.
type pool struct {
	program *bytecode.Program
	config  vm.Config

	lock    sync.Mutex
	idle    []*worker
	retired bool
}

// A worker is a machine whose top level has run.
type worker struct {
	machine *vm.Machine
	decide  func(context.Context, Customer, Order) (Decision, error)
}

// decide applies the rules, on an idle machine or a new one.
func (p *pool) decide(ctx context.Context, customer Customer, order Order) (Decision, error) {
	w, err := p.take(ctx)
	if err != nil {
		return Decision{}, err
	}
	decision, err := w.decide(ctx, customer, order)
	if _, raised := errors.AsType[*vm.Exception](err); err == nil || raised {
		p.put(w)
	} else {
		// A call that was stopped may have left the rules' data half changed.
		w.close()
	}
	return decision, err
}

func (p *pool) take(ctx context.Context) (*worker, error) {
	p.lock.Lock()
	last := len(p.idle) - 1
	if last < 0 {
		p.lock.Unlock()
		return p.start(ctx)
	}
	defer p.lock.Unlock()
	w := p.idle[last]
	p.idle = p.idle[:last]
	return w, nil
}

func (p *pool) start(ctx context.Context) (*worker, error) {
	machine, err := vm.New(p.program, p.config)
	if err != nil {
		return nil, err
	}
	w := &worker{machine: machine}
	if err := w.prepare(ctx); err != nil {
		w.close()
		return nil, err
	}
	return w, nil
}

// prepare runs the top level, and checks that it defines decide with the right type.
func (w *worker) prepare(ctx context.Context) error {
	if err := w.machine.Run(ctx); err != nil {
		return err
	}
	decide, err := w.machine.Lookup("decide")
	if err != nil {
		return err
	}
	defer decide.Release()
	return decide.Decode(&w.decide)
}

// close cannot fail, since the machine is not running.
func (w *worker) close() { _ = w.machine.Close() }

func (p *pool) put(w *worker) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if p.retired {
		w.close()
		return
	}
	p.idle = append(p.idle, w)
}

// retire closes the idle machines, and the busy ones as they come back. A request that has
// already chosen this pool is still served.
func (p *pool) retire() {
	p.lock.Lock()
	defer p.lock.Unlock()
	for _, w := range p.idle {
		w.close()
	}
	p.idle = nil
	p.retired = true
}
