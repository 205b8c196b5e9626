package terminal

import (
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// This file has the commands that ask about the recorded past.

func pastCommands() []command {
	expression := (*terminal).completeExpression
	return []command{
		{name: "calls", usage: "WHAT [if EXPR]", summary: "list the calls so far, with their arguments and results",
			details: "WHAT is a function `f`, `c#m` or `#m` as for `break`, a variable that holds a function, " +
				"`c#` for every send to a `c`, " +
				"`EXPR#` for every send to one object, or `EXPR#m` for those of one method. The calls are in the order " +
				"in which they began, and values are shown as they were then. The condition may name the arguments.",
			run: (*terminal).calls, complete: (*terminal).completePlace},
		{name: "history", usage: "EXPR.x", summary: "list the assignments so far to one cell",
			details: "The cell is written as for `watch`: a field, an instance variable, an element `EXPR.(i)` or a reference.",
			run:     (*terminal).history, complete: expression},
		{name: "more", usage: "[N]", summary: "show the next page of the last such list, or the page from entry N",
			run: (*terminal).more, repeats: true},
		{name: "goto", usage: "N", summary: "go to entry N of the last such list",
			details: "That is the body of a call, or just after an assignment. No breakpoint stops it.", run: (*terminal).goTo},
		{name: "origin", usage: "EXPR", summary: "go back to where a value was made",
			details: "For an object that is its `new`, and for a value that the library made it is your call of the " +
				"library. Integers and constants have no origin.",
			run: (*terminal).origin, complete: expression},
	}
}

func (t *terminal) calls(argument string) error {
	what, condition, err := splitCondition(argument)
	if err != nil {
		return err
	}
	page, err := t.session.Calls(t.selected(), strings.TrimSpace(what), condition)
	if err == nil {
		t.showPage(page, "There has been no such call.")
	}
	return err
}

func (t *terminal) history(text string) error {
	cell, err := t.session.ParseWatch(t.selected(), text)
	if err != nil {
		return err
	}
	page, err := t.session.History(cell)
	if err == nil {
		t.showPage(page, "There has been no assignment to it.")
	}
	return err
}

func (t *terminal) more(argument string) error {
	first, err := parseCount(argument, 0)
	if err != nil {
		return err
	}
	page, err := t.session.PageFrom(first)
	if err == nil {
		t.showPage(page, "")
	}
	return err
}

func (t *terminal) showPage(page *session.Page, ifEmpty string) {
	if page.LacksEarliest {
		t.say("Note: the start of the run is no longer in the history, so this covers only what is.")
	}
	if page.Total == 0 {
		t.say("%s", ifEmpty)
		return
	}
	last := 0
	for _, entry := range page.Entries {
		t.say("%d: %s", entry.Number, entry.Text)
		last = entry.Number
	}
	switch left := page.Total - last; {
	case left > session.PageSize:
		lastPage := page.Total - session.PageSize + 1
		t.say("... and %d more; `more` shows the next %d, and `more %d` the last", left, session.PageSize, lastPage)
	case left > 0:
		t.say("... and %d more; `more` shows them", left)
	}
}

func (t *terminal) goTo(argument string) error {
	number, err := parseCount(argument, 0)
	if err != nil {
		return err
	}
	stop, err := t.session.Goto(number)
	if err == nil {
		t.report(stop)
	}
	return err
}

func (t *terminal) origin(text string) error {
	f := t.selected()
	e, err := t.session.CompileSubject(f, text)
	if err != nil {
		return err
	}
	stop, err := t.session.Origin(f, e)
	if err == nil {
		t.report(stop)
	}
	return err
}
