package yacc

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/mly/lr"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/weave"
)

type reader struct {
	*weave.Reader
	*Grammar
	byName map[string]*symbol
	level  int // of the last precedence declared
}

// Read parses
//
//	{declaration} %% {rule} [%% trailer]
//
// Without isYaccs, the grammar may have been written for Menhir, and suits programs that expect either.
func Read(text *weave.Reader, isYaccs bool) *Grammar {
	r := reader{Reader: text, Grammar: &Grammar{mayBeMenhirs: !isYaccs}, byName: map[string]*symbol{}}
	r.intern("$end", source.Span{}).role = pseudo  // is lr.End
	r.intern("error", source.Span{}).role = pseudo // is lr.Error
	for !r.At("%%") {
		r.declaration()
	}
	r.mark = r.Take(r.Offset + len("%%"))
	for !r.AtEnd() && !r.At("%%") {
		r.rule()
	}
	if r.At("%%") {
		r.trailer = r.File.Span(r.Offset+len("%%"), len(r.File.Text))
	}
	return r.Grammar
}

func (r *reader) intern(name string, mention source.Span) *symbol {
	s := r.byName[name]
	if s == nil {
		s = &symbol{name: name, mention: mention}
		r.byName[name] = s
		r.symbols = append(r.symbols, s)
	}
	return s
}

func (r *reader) atSymbol() bool { return r.Word() != "" || r.AtAny(`'"`) }

// symbol parses a name, which may hold dots, or a literal. Yacc takes a literal as a terminal.
func (r *reader) symbol() (*symbol, source.Span) {
	if !r.atSymbol() {
		panic(r.Expected("a symbol"))
	}
	isLiteral := r.Word() == ""
	end := syntax.AtomEnd(r.File, r.Offset)
	for !isLiteral && strings.HasPrefix(r.File.Text[end:], ".") {
		rest := r.File.Text[end:]
		end += len(rest) - len(strings.TrimLeft(rest, "._0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"))
	}
	span := r.Take(end)
	s := r.intern(span.Text(), span)
	if isLiteral {
		s.role = pseudo
	}
	for r.Accept(",") { // yacc takes a comma as a blank
	}
	return s, span
}

// declaration parses one of
//
//	%{ header %}
//	(%token | %start | %type | %left | %right | %nonassoc) [<type>] {symbol}
func (r *reader) declaration() {
	if r.At("%{") {
		r.headers = append(r.headers, r.CodeBetween("%{", "%}"))
		return
	}
	if r.Accept(";") {
		return
	}
	start := r.Offset
	if !r.Accept("%") {
		panic(r.Expected(`a declaration or "%%"`))
	}
	keyword := r.Word()
	r.Accept(keyword)
	declare := r.declarer(keyword, r.From(start))
	var typ source.Span
	if r.At("<") || keyword == "type" {
		typ = r.AngleType()
	}
	for r.atSymbol() {
		s, span := r.symbol()
		declare(s, span)
		if !typ.IsZero() {
			s.typ = typ
		}
		r.skipTokenNumber()
	}
}

// skipTokenNumber passes the code that yacc lets a token be given, and that OCaml has no use for.
func (r *reader) skipTokenNumber() {
	for r.AtAny("0123456789") {
		r.Take(r.Offset + 1)
	}
}

// declarer returns what a keyword does to each symbol after it.
func (r *reader) declarer(keyword string, span source.Span) func(*symbol, source.Span) {
	switch keyword {
	case "token":
		return r.declareToken
	case "type":
		return func(*symbol, source.Span) {}
	case "start":
		return func(s *symbol, _ source.Span) {
			if !s.isStart {
				s.isStart = true
				r.starts = append(r.starts, s)
			}
		}
	case "left":
		return r.newLevel(lr.Left)
	case "right":
		return r.newLevel(lr.Right)
	case "nonassoc":
		return r.newLevel(lr.NonAssociative)
	}
	panic(source.Errorf(span, "ocamlyacc has no declaration %%%s.", keyword))
}

func (r *reader) declareToken(s *symbol, span source.Span) {
	if s.name[0] < 'A' || s.name[0] > 'Z' {
		panic(source.Errorf(span, "The name of a token must start with a capital letter, since it becomes a constructor."))
	}
	s.role = token
}

func (r *reader) newLevel(associativity lr.Associativity) func(*symbol, source.Span) {
	r.level++
	return func(s *symbol, _ source.Span) {
		s.precedence = lr.Precedence{Level: r.level, Associativity: associativity}
		if s.role == undefined {
			s.role = pseudo
		}
	}
}

// rule parses
//
//	name : ["|"] production {"|" production} {;}
func (r *reader) rule() {
	if r.Word() == "" {
		panic(r.Expected("the name of a rule"))
	}
	left, span := r.symbol()
	if left.isTerminal() {
		panic(source.Errorf(span, "%s is a terminal, so it cannot have rules.", left.name))
	}
	left.role = nonterminal
	r.Expect(":")
	r.Accept("|")
	for more := true; more; more = r.Accept("|") {
		r.production(left)
		for r.Accept(";") {
		}
	}
}

// production parses
//
//	{symbol} [%prec symbol] [=] {action} [%prec symbol]
func (r *reader) production(left *symbol) {
	start := r.Offset
	p := &production{left: left, index: left.productions}
	left.productions++
	for r.atSymbol() {
		s, _ := r.symbol()
		p.right = append(p.right, s)
	}
	r.precedence(p)
	r.Accept("=")
	p.action = r.Code()
	for _, dollar := range p.action.Dollars {
		if weave.IsNumbered(dollar) {
			p.values = append(p.values, dollar)
		}
	}
	r.precedence(p)
	p.span = r.From(start)
	r.productions = append(r.productions, p)
}

func (r *reader) precedence(p *production) {
	if r.Accept("%prec") {
		p.precedence, _ = r.symbol()
	}
}
