package adapter

import (
	"errors"
	"strings"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// parseLogMessage divides a message into text and {expressions}. An expression may have
// braces of its own, in pairs or in a string. It returns nil for a breakpoint that stops.
func parseLogMessage(message string) (pieces []session.Piece, err error) {
	for message != "" {
		text, rest, hasExpression := strings.Cut(message, "{")
		pieces = append(pieces, session.Piece{Text: text})
		if !hasExpression {
			break
		}
		end := closingBrace(rest)
		if end < 0 {
			return nil, errors.New("the message has a { that is not closed")
		}
		pieces = append(pieces, session.Piece{Text: rest[:end], IsExpression: true})
		message = rest[end+1:]
	}
	return pieces, nil
}

// closingBrace returns the index of the } that ends an expression, or -1.
func closingBrace(text string) int {
	depth, inString := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			i++
		case !inString && startsWithCharacter(text[i:]):
			i += 2
		case c == '"':
			inString = !inString
		case inString:
		case c == '{':
			depth++
		case c == '}' && depth == 0:
			return i
		case c == '}':
			depth--
		}
	}
	return -1
}

func startsWithCharacter(text string) bool {
	return len(text) >= 3 && text[0] == '\'' && text[2] == '\''
}

// log prints the message of a logpoint, with the place that it comes from.
func (a *adapter) log(_ *session.Breakpoint, at *session.Frame, text string) {
	if a.launch.NoDebug {
		return
	}
	frame := a.placeFrame(at)
	a.output(dap.OutputEventBody{
		Category: "console", Output: text + "\n", Source: frame.Source, Line: frame.Line, Column: frame.Column,
	})
}
