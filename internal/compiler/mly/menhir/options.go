package menhir

import "strings"

// A strategy is a way of handling errors, which matters only to a grammar that uses the token error.
type strategy uint8

const (
	// undecided is simplified if that suits the grammar, and otherwise legacy.
	undecided strategy = iota
	// simplified lets error only end a production, whose action stops the parser.
	simplified
	// legacy pops the stack until error fits, and then parses on.
	legacy
)

// options are the flags of Menhir that change what a program sees. The others are passed over.
type options struct {
	onlyTokens     bool
	externalTokens string // the module that defines the type token
	fixedException bool   // Error is Parsing.Parse_error
	noStandard     bool
	tables         bool
	lalr           bool
	strategy       strategy
}

func parseOptions(flags []string, isMenhirs bool) (o options) {
	if isMenhirs {
		o.strategy = simplified
	}
	chosen := ""
	for i, flag := range flags {
		name, argument, isJoined := strings.Cut(flag, "=")
		if !isJoined && i+1 < len(flags) {
			argument = flags[i+1]
		}
		switch name {
		case "--only-tokens":
			o.onlyTokens = true
		case "--external-tokens":
			o.externalTokens = argument
		case "--fixed-exception":
			o.fixedException = true
		case "--no-stdlib":
			o.noStandard = true
		case "--lalr":
			o.lalr = true
		case "--table", "-t":
			o.tables = true
			o.strategy = legacy
		case "--code-ancient":
			o.strategy = legacy
		case "--strategy":
			chosen = argument
		}
	}
	switch chosen {
	case "simplified":
		o.strategy = simplified
	case "legacy":
		o.strategy = legacy
	}
	return o
}
