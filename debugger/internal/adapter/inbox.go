package adapter

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// An inbox holds the requests that have been read and not yet answered, and interrupts
// the work that keeps them waiting. Any goroutine may use it.
type inbox struct {
	client *client

	mutex   sync.Mutex
	changed *sync.Cond
	waiting []request
	ended   error // why no more will come: io.EOF, or a broken message
	work    *work // in progress, or nil
	begun   int   // how many pieces of work there have been
	// taken is the number of the last request taken, which may be cancelled before its work begins.
	taken            int
	isTakenCancelled bool
}

// A work is the answering of one request, or one motion.
type work struct {
	session  *session.Session // nil before launch
	request  int              // its number, if it is no motion
	isMotion bool
	keyboard *keyboard    // of a motion whose program reads the console
	threads  []dap.Thread // of a motion: as they were when it began

	id          string // names its progress to the client
	since       time.Time
	isCancelled bool
	hasProgress bool // the client has been told of its progress
}

// errCancelled has the text by which a client knows the answer to a cancelled request.
var errCancelled = errors.New("cancelled")

func newInbox(c *client) *inbox {
	b := &inbox{client: c}
	b.changed = sync.NewCond(&b.mutex)
	return b
}

// fill reads requests until the connection ends.
func (b *inbox) fill(in *bufio.Reader) {
	for {
		r, err := readRequest(in)
		b.mutex.Lock()
		b.ended = err
		if err == nil && r.Type == "request" && !b.answerAtOnce(r) {
			b.waiting = append(b.waiting, r)
		}
		b.changed.Signal()
		b.mutex.Unlock()
		if err != nil {
			return
		}
	}
}

func readRequest(in *bufio.Reader) (r request, err error) {
	data, err := dap.ReadBaseMessage(in)
	if errors.Is(err, io.EOF) {
		return r, io.EOF
	}
	if err == nil {
		err = json.Unmarshal(data, &r)
	}
	if err != nil {
		return r, fmt.Errorf("the client sent something that is not a message of the protocol: %w", err)
	}
	return r, nil
}

// answerAtOnce deals with a request that needs no session, so that the work in progress
// is not disturbed. It reports whether the request was one.
func (b *inbox) answerAtOnce(r request) bool {
	isMoving := b.work != nil && b.work.isMotion && len(b.waiting) == 0
	switch {
	case r.Command == "cancel":
		arguments, err := decode[dap.CancelArguments](r.Arguments)
		b.cancel(arguments)
		b.client.respond(r.Request, nil, err)
		return true
	case r.Command == "threads" && isMoving:
		b.client.respond(r.Request, dap.ThreadsResponseBody{Threads: b.work.threads}, nil)
		return true
	case r.Command == "evaluate" && isMoving && b.work.keyboard != nil:
		arguments, err := decode[dap.EvaluateArguments](r.Arguments)
		if err != nil || arguments.Context != consoleContext {
			return false
		}
		b.client.respond(r.Request, dap.EvaluateResponseBody{}, nil)
		b.work.keyboard.enter(arguments.Expression)
		return true
	default:
		return false
	}
}

func (b *inbox) cancel(what dap.CancelArguments) {
	if what.RequestId != 0 && what.RequestId == b.taken {
		b.isTakenCancelled = true
	}
	w := b.work
	if w != nil {
		isItsRequest := !w.isMotion && what.RequestId == w.request
		w.isCancelled = w.isCancelled || isItsRequest || what.ProgressId == w.id
	}
	i := slices.IndexFunc(b.waiting, func(r request) bool { return r.Seq == what.RequestId })
	if i >= 0 {
		b.client.respond(b.waiting[i].Request, nil, errCancelled)
		b.waiting = slices.Delete(b.waiting, i, i+1)
	}
}

// take waits for the next request. When there will be none, the error says why.
func (b *inbox) take() (request, error) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for len(b.waiting) == 0 && b.ended == nil {
		b.changed.Wait()
	}
	if len(b.waiting) == 0 {
		return request{}, b.ended
	}
	return b.takeFirst(), nil
}

func (b *inbox) takeFirst() request {
	r := b.waiting[0]
	b.waiting = b.waiting[1:]
	b.taken = r.Seq
	b.isTakenCancelled = false
	return r
}

// takeDuringMotion returns the next request, if there is one that a motion can answer.
// Otherwise endsRun tells whether the motion is to be abandoned.
func (b *inbox) takeDuringMotion() (r *request, endsRun bool) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if len(b.waiting) == 0 {
		return nil, b.ended != nil
	}
	if b.waiting[0].endsRun() {
		return nil, true
	}
	first := b.takeFirst()
	return &first, false
}

func (r request) endsRun() bool {
	return r.Command == "restart" || r.Command == "terminate" || r.Command == "disconnect"
}

// during does a piece of work, which may be within another, and interrupts it as needed.
func (b *inbox) during(w *work, do func() error) error {
	b.mutex.Lock()
	outer := b.work
	b.begun++
	w.id = strconv.Itoa(b.begun)
	w.since = time.Now()
	w.isCancelled = !w.isMotion && w.request == b.taken && b.isTakenCancelled
	b.work = w
	b.mutex.Unlock()

	done := make(chan struct{})
	go b.oversee(w, done)
	err := session.Guard(do)
	close(done)

	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.work = outer
	if w.hasProgress {
		b.client.event("progressEnd", dap.ProgressEndEventBody{ProgressId: w.id})
	}
	return err
}

// oversee interrupts a piece of work for as long as it is in the way. Once would not do,
// since a session ignores an interrupt that comes between two of its operations.
func (b *inbox) oversee(w *work, done <-chan struct{}) {
	const interval = 10 * time.Millisecond
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-done:
			return
		case <-ticker.C:
		}
		b.mutex.Lock()
		switch {
		case b.work != w || w.session == nil:
		case b.isToEnd(w):
			w.session.Interrupt()
		case w.isMotion && len(b.waiting) > 0:
			w.session.Nudge()
		}
		b.mutex.Unlock()
	}
}

// isToEnd reports whether the client wants a piece of work given up.
func (b *inbox) isToEnd(w *work) bool {
	// A short request is left to finish, whatever the client has sent after it.
	const patience = 300 * time.Millisecond
	switch {
	case w.isCancelled:
		return true
	case !w.isMotion && time.Since(w.since) < patience:
		return false
	default:
		isUrgent := func(r request) bool { return r.Command == "pause" || r.endsRun() }
		return b.ended != nil || slices.ContainsFunc(b.waiting, isUrgent)
	}
}

func (b *inbox) isCancelled(w *work) bool {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return w.isCancelled
}

// reportProgress tells the client how far the work in progress has come. That may be several
// searches, and it ends with the last.
func (b *inbox) reportProgress(p session.Progress) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	w := b.work
	if w.hasProgress {
		b.client.event("progressUpdate", dap.ProgressUpdateEventBody{ProgressId: w.id, Message: p.What, Percentage: p.Percent})
		return
	}
	w.hasProgress = true
	b.client.event("progressStart", dap.ProgressStartEventBody{
		ProgressId: w.id, Title: p.What, RequestId: w.request, Cancellable: true, Percentage: p.Percent,
	})
}
