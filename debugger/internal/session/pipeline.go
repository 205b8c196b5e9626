package session

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/show"
)

// This file knows the stages of pipelines. In "x |> f", the compiler puts a place to stop at
// between x and the call. Its text is "|> f".

// isStage reports whether a place is that of a stage of a pipeline, where the value that
// passes is on top of the stack.
func (s *Session) isStage(f *code.Function, p code.Place) bool {
	return p.Stop && s.hasSource(f) && strings.HasPrefix(s.files[f.Debug.File].Span(int(p.Start), int(p.End)).Text(), "|>")
}

// stageOf returns the text of the last stage of the pipeline that a place covers, once that
// stage has begun. For any other place it returns a zero span.
func (s *Session) stageOf(f *code.Function, whole code.Place) source.Span {
	for _, p := range slices.Backward(f.Debug.Places) {
		isLastPart := p.Start > whole.Start && p.End == whole.End
		if isLastPart && p.PC < whole.PC && s.isStage(f, p) {
			return s.files[f.Debug.File].Span(int(p.Start), int(p.End))
		}
	}
	return source.Span{}
}

// passingText shows the value that the stage of a pipeline is about to get, or else returns "".
func (s *Session) passingText() string {
	at := s.innermost()
	p, _ := at.Instance.Function.Debug.PlaceAt(at.PC)
	if p.PC != at.PC || len(at.Slots) == 0 || !s.isStage(at.Instance.Function, p) {
		return ""
	}
	value, env := show.Value{Word: at.Slots[len(at.Slots)-1]}, s.untyped
	if scope := s.scopeAt(placeOf(at.Frame)); scope != nil {
		value.Type = s.trueType(&Frame{activation: at}, scope.Type)
		env = scope.Env
	}
	return "passing " + s.shown(s.printer(env), "-", value).String()
}
