package stdlib

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A source of the library may mark regions that only some editions see:
//
//	(*$ since 5.1 *)
//	val is_empty : 'a list -> bool
//	(*$ until 4.14 *)
//	val old : t
//	(*$ end *)
//
// A marker has a line to itself, and holds until the next marker or the end of the file. Both
// bounds are inclusive, and name the versions of OCaml that have the item. A unit does not exist
// in an edition that sees none of its text.

const markerStart = "(*$ "

// view returns text without the markers and the regions that an edition does not see. Their
// lines stay, empty, so that positions are the same in each view.
func view(text []byte, e source.Edition) []byte {
	if !bytes.Contains(text, []byte(markerStart)) {
		return text
	}
	seen := make([]byte, 0, len(text))
	visible := true
	for line := range bytes.Lines(text) {
		marker, isMarker := bytes.CutPrefix(bytes.TrimSpace(line), []byte(markerStart))
		if isMarker {
			visible = shows(string(marker), e)
		}
		if isMarker || !visible {
			line = []byte{'\n'}
		}
		seen = append(seen, line...)
	}
	return seen
}

// shows reports whether an edition sees the region that a marker opens.
func shows(marker string, e source.Edition) bool {
	if marker == "end *)" {
		return true
	}
	var bound string
	var major, minor int
	_, err := fmt.Sscanf(marker, "%s %d.%d *)", &bound, &major, &minor)
	ownMajor, ownMinor := e.Version()
	order := cmp.Or(cmp.Compare(ownMajor, major), cmp.Compare(ownMinor, minor))
	switch {
	case err == nil && bound == "since":
		return order >= 0
	case err == nil && bound == "until":
		return order <= 0
	}
	panic("the library has a malformed marker: " + markerStart + marker)
}

// NewIn53 reports whether a name occurs in a part of the units' interfaces that 5.3
// sees and 4.13 does not.
func NewIn53(name string, units ...string) bool {
	word := regexp.MustCompile(`(^|[^\w'])` + regexp.QuoteMeta(name) + `($|[^\w'])`)
	for _, unit := range units {
		_, newer, _ := Interface(unit, source.OCaml53)
		_, older, _ := Interface(unit, source.OCaml413)
		olderLines := bytes.Split(older, []byte{'\n'})
		for i, line := range bytes.Split(newer, []byte{'\n'}) {
			isNew := i >= len(olderLines) || len(olderLines[i]) == 0
			if isNew && word.Match(line) {
				return true
			}
		}
	}
	return false
}
