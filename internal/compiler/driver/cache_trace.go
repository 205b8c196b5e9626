package driver

import (
	"crypto/sha256"
	"slices"
	"strconv"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stored"
)

// This file records what a phase learns from the rest of the build, and replays it. See cache.go.
// Whatever lets a unit learn something of another must first call [build.ask].

// A topic is a kind of question, or of effect.
type topic uint8

const (
	// Questions about the unit of a name.
	unitSignature topic = iota // whether it exists, and its signature
	ownSignature               // the signature of the asking unit's interface
	unitExports
	unitIsHidden
	aliasIsValid
	aliasIsUsed
	// Questions about the file of a name.
	sourceToRead
	knownSource
	// Effects on the build, which have no name and no answer.
	advanced
	warned
)

type question struct {
	topic topic
	name  string
}

func (q question) isEffect() bool { return q.topic == advanced || q.topic == warned }

// A step is a question with its answer, or an effect.
type step struct {
	question
	answer  string
	warning *piece
}

// A trace is the steps of a phase, in order.
type trace struct {
	steps []step
	// mentioned are the files in which the phase's results have spans. Most of those came with
	// signatures, and so the places in these files, and in no others, are part of an answer.
	mentioned []fileName
}

// A recording is a trace in the making, with no answers yet.
type recording struct {
	trace
	asked map[question]bool
	// isAsking is set while the last step's question is being answered. It stays set if that fails.
	isAsking     bool
	isUnstorable bool
}

// noAnswer is for what cannot be described. The trace of a complete entry never has it.
const noAnswer = ""

// recording returns that of the current unit, or nil if what happens now is no part of one.
func (b *build) recording() *recording {
	u := b.current()
	if u == nil || u.recording == nil || u.recording.isAsking {
		return nil
	}
	return u.recording
}

// ask notes that the current unit is about to learn something, and does the work that this needs.
func (b *build) ask(t topic, name string) {
	r, q := b.recording(), question{t, name}
	if r == nil || r.asked[q] {
		return
	}
	r.asked[q] = true
	r.steps = append(r.steps, step{question: q})
	r.isAsking = true
	b.answer(b.current(), q, nil)
	r.isAsking = false
	isAboutUnit := t == unitSignature || t == unitExports
	if other := b.units[name]; isAboutUnit && other != nil && other.library { // it changes only with the compiler
		r.steps = r.steps[:len(r.steps)-1]
	}
}

// answer asks the build a question for u, which is the current unit.
func (b *build) answer(u *unit, q question, mentioned []fileName) string {
	switch q.topic {
	case unitSignature:
		if !b.types.HasUnit(q.name) {
			return "not found"
		}
		return b.units[q.name].storedSignature.hash(mentioned)
	case ownSignature:
		return u.storedSignature.hash(mentioned)
	case unitExports:
		b.exports(q.name)
		if other := b.units[q.name]; other.implementation != nil {
			return other.exportsHash
		}
		return "no implementation"
	case unitIsHidden:
		return strconv.FormatBool(b.isHidden(q.name))
	case aliasIsValid:
		return strconv.FormatBool(b.aliasUnit(q.name))
	case aliasIsUsed:
		return strconv.FormatBool(b.useAlias(u, q.name))
	case sourceToRead:
		b.know(b.read(q.name))
		return hashOfFile(b.known[q.name])
	case knownSource:
		return hashOfFile(b.known[q.name])
	default:
		panic("BUG: an effect has no answer")
	}
}

func hashOfFile(file *source.File) string {
	hash := sha256.New()
	writeFile(hash, file)
	return string(hash.Sum(nil))
}

// noteEffect records an effect of the current unit, with its warning if it is one.
// It reports false if the build has had the effect already.
func (b *build) noteEffect(t topic, warning *source.Diagnostic) (isNew bool) {
	if r := b.recording(); r != nil {
		b.recordEffect(r, t, warning)
	}
	return b.current() == nil || b.current().effects.meet()
}

func (b *build) recordEffect(r *recording, t topic, warning *source.Diagnostic) {
	s := step{question: question{topic: t}}
	if warning != nil {
		writer := stored.NewWriter()
		_ = writer.Diagnostic(warning) // a writer only returns its argument
		s.warning = b.pieceOf(writer)
		r.isUnstorable = r.isUnstorable || s.warning == nil
		r.mention(s.warning)
	}
	r.steps = append(r.steps, s)
}

// mention notes the files in which a result has spans. The result may be nil.
func (r *recording) mention(result *piece) {
	if result != nil {
		for _, places := range result.places {
			r.mentionFile(places.file)
		}
	}
}

func (r *recording) mentionFile(file fileName) {
	if !slices.Contains(r.mentioned, file) {
		r.mentioned = append(r.mentioned, file)
	}
}

// pin makes a trace depend on the text of files, and reports whether it can.
func (b *build) pin(r *recording, files []*source.File) bool {
	for _, file := range files {
		name, isKnown := b.nameOf(file)
		if !isKnown {
			return false
		}
		r.mentionFile(name)
		if !name.isLibrary {
			b.ask(knownSource, file.Name)
		}
	}
	return true
}

// traceOf adds the answers to a recording of u, and reports whether all could be described.
func (b *build) traceOf(u *unit, r *recording) (t trace, isStorable bool) {
	for i := range r.steps {
		s := &r.steps[i]
		hasFailed := r.isAsking && i == len(r.steps)-1
		if s.isEffect() || hasFailed {
			continue
		}
		s.answer = b.answer(u, s.question, r.mentioned)
		if s.answer == noAnswer {
			return trace{}, false
		}
	}
	return r.trace, !r.isUnstorable
}

// replay follows a trace of u for as long as the answers are the same. It reports whether it got to the end.
func (b *build) replay(u *unit, t trace) bool {
	for _, s := range t.steps {
		switch s.topic {
		case advanced:
			b.advance(u)
		case warned:
			b.addWarning(b.readerOf(s.warning).Diagnostic(nil))
		default:
			answer := b.answer(u, s.question, t.mentioned)
			if answer != s.answer {
				return false
			}
		}
	}
	return true
}
