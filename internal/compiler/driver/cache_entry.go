package driver

import (
	"crypto/sha256"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stored"
)

// This file says what the cache holds for a phase, and how that is written. See cache.go.

// An entry is the trace of a phase, with those of its results that the phase makes.
type entry struct {
	trace      trace
	isComplete bool // the phase ran to its end, and so there are results

	directives      []source.LineDirective // those that the lexer found in its file
	signature       *piece
	exports, object []byte
}

// A piece is a stored value that has spans: a signature or a warning.
type piece struct {
	data     []byte
	dataHash string
	places   []places
}

// places is [stored.Places] with the name of its file.
type places struct {
	file    fileName
	offsets []byte
}

// A fileName finds a file in another build. For an interface of the library, it names the unit.
type fileName struct {
	name      string
	isLibrary bool
}

func (e entry) encode() []byte {
	writer := stored.NewWriter()
	entryCodec{writer}.entry(e)
	return writer.Written()
}

// decodeEntry returns an empty entry for no data.
func decodeEntry(data []byte) entry {
	if data == nil {
		return entry{}
	}
	return entryCodec{stored.NewReader(data)}.entry(entry{})
}

// An entryCodec transfers the parts of an entry, as package stored describes.
type entryCodec struct{ *stored.Codec }

func (c entryCodec) entry(e entry) entry {
	return entry{
		trace{stored.List(c.Codec, e.trace.steps, c.step), stored.List(c.Codec, e.trace.mentioned, c.fileName)},
		c.Flag(e.isComplete), stored.List(c.Codec, e.directives, c.LineDirective),
		c.piece(e.signature), c.Bytes(e.exports), c.Bytes(e.object),
	}
}

func (c entryCodec) step(s step) step {
	return step{question{stored.Number(c.Codec, s.topic), c.Text(s.name)}, c.Text(s.answer), c.piece(s.warning)}
}

func (c entryCodec) piece(p *piece) *piece {
	return stored.Optional(c.Codec, p, func(p piece) piece {
		return piece{c.Bytes(p.data), c.Text(p.dataHash), stored.List(c.Codec, p.places, c.places)}
	})
}

func (c entryCodec) places(p places) places { return places{c.fileName(p.file), c.Bytes(p.offsets)} }

func (c entryCodec) fileName(f fileName) fileName {
	return fileName{c.Text(f.name), c.Flag(f.isLibrary)}
}

// pieceOf returns what a codec has written, or nil if another build could not find one of its files.
func (b *build) pieceOf(writer *stored.Codec) *piece {
	p := &piece{data: writer.Written(), dataHash: hashOf(writer.Written())}
	for _, written := range writer.Places() {
		name, isKnown := b.nameOf(written.File)
		if !isKnown {
			return nil
		}
		p.places = append(p.places, places{name, written.Offsets})
	}
	return p
}

func (b *build) nameOf(file *source.File) (name fileName, isKnown bool) {
	if b.known[file.Name] == file {
		return fileName{name: file.Name}, true
	}
	for _, u := range b.units {
		if u.library && u.spec == file {
			return fileName{name: u.name, isLibrary: true}, true
		}
	}
	return fileName{}, false
}

// readerOf returns a codec that reads a piece. The piece's files are known by now: its spans
// are its own unit's, or came from the units that its trace has asked for.
func (b *build) readerOf(p *piece) *stored.Codec {
	reader := stored.NewReader(p.data)
	for _, places := range p.places {
		file := b.known[places.file.name]
		if places.file.isLibrary {
			file = b.find(places.file.name).spec
		}
		reader.AddPlaces(stored.Places{File: file, Offsets: places.offsets})
	}
	return reader
}

// hash describes a piece, without the places of its spans unless they are in one of some files.
// A nil piece has no description.
func (p *piece) hash(mentioned []fileName) string {
	if p == nil {
		return noAnswer
	}
	description := entryCodec{stored.NewWriter()}
	description.Text(p.dataHash)
	for _, places := range p.places {
		description.fileName(places.file)
		if slices.Contains(mentioned, places.file) {
			description.Bytes(places.offsets)
		}
	}
	return hashOf(description.Written())
}

func hashOf(data []byte) string {
	hash := sha256.Sum256(data)
	return string(hash[:])
}
