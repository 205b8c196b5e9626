package driver

// This file records and replays all that a build learns from outside: from Options.Files and
// Options.FindLibrary. See cache_program.go.

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

type inquiryKind uint8

const (
	readFile inquiryKind = iota
	hasFile
	listFolder
	findLibrary
)

// An inquiry is a call of a FileSystem or of FindLibrary.
type inquiry struct {
	kind inquiryKind
	name string
}

// An input is an inquiry with a description of its reply.
type input struct {
	inquiry
	answer string
}

// A reply is what an inquiry returns, in the field of its kind.
type reply struct {
	file    *source.File
	exists  bool
	names   []string
	library *plan.Group
	err     error

	answer string
}

// inputs stands between a build and the outside. It makes each inquiry once, so a replay and the
// build after it see the same files, also if one is a pipe.
type inputs struct {
	files       FileSystem
	findLibrary func(name string) (*plan.Group, error)
	replies     map[inquiry]reply

	asked   []input // by the build, in order
	isAsked map[inquiry]bool
}

func newInputs(o Options) *inputs {
	return &inputs{files: o.Files, findLibrary: o.FindLibrary, replies: map[inquiry]reply{}, isAsked: map[inquiry]bool{}}
}

// watch returns options whose inquiries are recorded.
func (in *inputs) watch(o Options) Options {
	o.Files = in
	if o.FindLibrary != nil {
		o.FindLibrary = func(name string) (*plan.Group, error) {
			r := in.ask(inquiry{findLibrary, name})
			return r.library, r.err
		}
	}
	return o
}

// Read implements FileSystem.
func (in *inputs) Read(name string) (*source.File, error) {
	r := in.ask(inquiry{readFile, name})
	return r.file, r.err
}

// Has implements FileSystem.
func (in *inputs) Has(name string) bool { return in.ask(inquiry{hasFile, name}).exists }

// List implements FileSystem. It gives only sources, so that other files may come and go.
func (in *inputs) List(folder string) []string { return in.ask(inquiry{listFolder, folder}).names }

func (in *inputs) ask(q inquiry) reply {
	r := in.replyTo(q)
	if !in.isAsked[q] {
		in.isAsked[q] = true
		in.asked = append(in.asked, input{q, r.answer})
	}
	return r
}

// replay reports whether some earlier inputs are all the same now.
func (in *inputs) replay(earlier []input) bool {
	return !slices.ContainsFunc(earlier, func(i input) bool { return in.replyTo(i.inquiry).answer != i.answer })
}

func (in *inputs) replyTo(q inquiry) reply {
	r, isKnown := in.replies[q]
	if isKnown {
		return r
	}
	switch q.kind {
	case readFile:
		r.file, r.err = in.files.Read(q.name)
		r.answer = hashOfFile(r.file)
	case hasFile:
		r.exists = in.files.Has(q.name)
		r.answer = strconv.FormatBool(r.exists)
	case listFolder:
		r.names = slices.DeleteFunc(in.files.List(q.name), func(name string) bool { return !IsSource(name) })
		r.answer = hashOf(fmt.Appendf(nil, "%q", r.names))
	case findLibrary:
		r.library, r.err = in.findLibrary(q.name)
		r.answer = hashOfLibrary(r.library)
	}
	if r.err != nil {
		r.answer = r.err.Error() // a script's warning may quote it
	}
	in.replies[q] = r
	return r
}

func hashOfLibrary(library *plan.Group) string {
	hash := sha256.New()
	if library != nil {
		writePlan(hash, library)
	}
	return string(hash.Sum(nil))
}

// size returns the bytes of the files that have been read.
func (in *inputs) size() (size int) {
	for _, r := range in.replies {
		if r.file != nil {
			size += len(r.file.Text)
		}
	}
	return size
}
