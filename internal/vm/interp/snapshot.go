package interp

// This file copies a paused task, with all the engine's fibers, and puts it back.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/vm/lookout"
)

// A Snapshot is the state of a paused task.
type Snapshot struct {
	// fibers are by number, with the task's root first. A free one is nil. Snapshots share the
	// images of the fibers that have not changed between them.
	fibers      []*fiberImage
	opened      int64
	trace       backtrace
	position    Position
	origin      Position
	handedUntil int64
	scheduler   value
}

// A fiberImage is a copy of a fiber. It never changes.
type fiberImage struct {
	fiberOutline
	values, returns []value
}

// A fiberOutline is all of a fiber but its words.
type fiberOutline struct {
	id       FiberID
	state    fiberState
	resumer  int32 // by number, if it is running
	ip       *instr
	fp, size int
}

func (image *fiberImage) bytes() int {
	const overhead = 112
	return overhead + wordSize*(len(image.values)+len(image.returns))
}

// imageAt returns the image of the fiber with a number, or nil. The snapshot may be nil.
func (s *Snapshot) imageAt(number int) *fiberImage {
	if s == nil || number >= len(s.fibers) {
		return nil
	}
	return s.fibers[number]
}

// BytesBeyond returns the memory that the snapshot takes besides that of another, which may be nil.
func (s *Snapshot) BytesBeyond(other *Snapshot) int {
	total := wordSize * (len(s.fibers) + len(s.trace.kept) + len(s.trace.unwound))
	for number, image := range s.fibers {
		if image != nil && image != other.imageAt(number) {
			total += image.bytes()
		}
	}
	return total
}

// Bytes returns the memory that the frames of the task's root, and all fibers, take.
func (t *Task) Bytes() int { return wordSize*(t.root.top+t.root.depth) + t.e.fibers.bytes }

// eachFiber yields the task's root and all fibers, free ones included, with their numbers.
func (t *Task) eachFiber(yield func(int, *fiber) bool) {
	goOn := yield(0, &t.root)
	for number := 1; goOn && number < len(t.e.fibers.byNumber); number++ {
		goOn = yield(number, t.e.fibers.byNumber[number])
	}
}

// Snapshot copies the state of a paused task. It shares what it can with another snapshot, which
// may be nil.
func (t *Task) Snapshot(other *Snapshot) *Snapshot {
	s := &Snapshot{
		fibers: make([]*fiberImage, max(len(t.e.fibers.byNumber), 1)), opened: t.e.fibers.opened,
		trace: t.e.trace.clone(), position: t.Position(), origin: t.origin, handedUntil: t.handedUntil, scheduler: t.scheduler,
	}
	for number, f := range t.eachFiber {
		if f.state != fiberFree {
			s.fibers[number] = f.image(other.imageAt(number))
		}
	}
	return s
}

// image copies a fiber, unless an earlier image, which may be nil, is still true of it.
func (f *fiber) image(earlier *fiberImage) *fiberImage {
	outline := fiberOutline{id: f.id, state: f.state, ip: f.ip, fp: f.fp, size: len(f.words)}
	if f.resumer != nil {
		outline.resumer = f.resumer.id.number
	}
	if f.guardDepth > 0 { // the guard is no part of the state
		word := f.returnWord(f.guardDepth)
		guard := *word
		*word = f.guarded
		defer func() { *word = guard }()
	}
	values, returns := f.words[:f.top], f.words[len(f.words)-f.depth:]
	isAlike := earlier != nil && earlier.fiberOutline == outline
	if isAlike && slices.Equal(earlier.values, values) && slices.Equal(earlier.returns, returns) {
		return earlier
	}
	return &fiberImage{outline, slices.Clone(values), slices.Clone(returns)}
}

// Restore puts the task and the fibers back as they were.
func (t *Task) Restore(s *Snapshot) {
	table := &t.e.fibers
	table.opened = s.opened
	table.bytes = 0
	t.e.fiberAt(int32(len(s.fibers) - 1))
	for number, f := range t.eachFiber {
		t.restoreFiber(f, s.imageAt(number))
	}
	t.fiber = t.find(s.position.Fiber)
	t.ticks = s.position.Tick
	t.raising = s.position.Raising
	t.origin = s.origin
	t.handedUntil = s.handedUntil
	t.scheduler = s.scheduler
	t.e.trace = s.trace.clone()
}

// restoreFiber makes a fiber what an image says, or free if that is nil.
func (t *Task) restoreFiber(f *fiber, image *fiberImage) {
	if image == nil {
		f.vacate()
		return
	}
	f.empty()
	f.resumer = nil
	// The size of a fiber paces the collector, so it must be the same. A root only needs its room.
	isRoot := f == &t.root
	if len(f.words) < image.size || !isRoot && len(f.words) > image.size {
		f.resize(&lookout.Meter{}, image.size)
	}
	f.id = image.id
	f.state = image.state
	f.ip = image.ip
	f.fp = image.fp
	f.top = copy(f.words, image.values)
	f.depth = len(image.returns)
	copy(f.words[len(f.words)-f.depth:], image.returns)
	if isRoot {
		return
	}
	t.e.fibers.bytes += f.bytes()
	t.e.fibers.list(f)
	if image.state == fiberRunning {
		f.resumer = &t.root
		if image.resumer != 0 {
			f.resumer = t.e.fibers.byNumber[image.resumer]
		}
	}
}

// Preserve returns a function that restores a snapshot of the present. Unlike Restore, that also
// makes the present's Frames of any fiber valid again, however the fiber has grown meanwhile.
func (t *Task) Preserve(present *Snapshot) (restore func()) {
	homes := make([][]value, len(t.e.fibers.byNumber))
	for number := 1; number < len(homes); number++ {
		homes[number] = t.e.fibers.byNumber[number].words
	}
	return func() {
		for number := 1; number < len(homes); number++ {
			t.e.fibers.byNumber[number].words = homes[number]
		}
		t.Restore(present)
	}
}
