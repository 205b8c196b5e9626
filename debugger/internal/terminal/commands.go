package terminal

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A command is a row of the table.
type command struct {
	name    string
	aliases []string
	usage   string // of its argument, in brackets if that is optional
	summary string
	details string
	run     func(t *terminal, argument string) error
	// complete, if any, proposes words for the end of the argument.
	complete func(t *terminal, before string) (start int, words []string)
	repeats  bool // an empty line runs it again
}

// A group is the commands under one heading.
type group struct {
	title    string
	commands []command
}

func groups() []group {
	return []group{
		{"Stopping", stoppingCommands()},
		{"Running", runningCommands()},
		{"Running backward", reverseCommands()},
		{"The past", pastCommands()},
		{"Frames and source", frameCommands()},
		{"Values", valueCommands()},
		{"Other", []command{
			{name: "help", aliases: []string{"h"}, usage: "[COMMAND]", summary: "list the commands, or explain one",
				run: (*terminal).help, complete: (*terminal).completeCommand},
			{name: "quit", aliases: []string{"q"}, summary: "leave the debugger", run: (*terminal).quit},
		}},
	}
}

func stoppingCommands() []command {
	return []command{
		{name: "break", aliases: []string{"b"}, usage: "PLACE [if EXPR]", summary: "stop at a line, a function or a method",
			details: "PLACE is `LINE`, `FILE:LINE`, `FILE:LINE:COLUMN`, a function `f` or `M.f`, `#m` for method `m` of any class, or `c#m` " +
				"for `m` when the receiver is a `c` or inherits from it. A function or method stops at its body, with its " +
				"arguments bound. A `LINE` is in the selected frame's file, or in the main file before the program runs. " +
				"A condition is checked at once, and the breakpoint is set only at the places where it has type `bool`.",
			run: (*terminal).setBreakpoint, complete: (*terminal).completePlace},
		{name: "log", usage: "PLACE EXPR [if EXPR]", summary: "print a value each time that the program passes a place, without stopping",
			details: "PLACE is as for `break`. It prints going backward too, and again in a replay, so it can be added after the fact.",
			run:     (*terminal).setLogpoint, complete: (*terminal).completeLog},
		{name: "watch", aliases: []string{"w"}, usage: "CELL [if EXPR]", summary: "stop just after one cell is assigned",
			details: "CELL is `EXPR.x`, for a mutable instance variable or record field, `EXPR.(i)`, or a reference. In a method, " +
				"`watch x` is `watch self.x`. The watch follows that one value through collections, forward and backward. " +
				"The condition names what the selected frame does, and is tested after each assignment. " +
				"`run` removes all watches but those of objects.",
			run: (*terminal).watch, complete: (*terminal).completeExpression},
		{name: "catch", usage: "[EXN]", summary: "stop where an exception is raised",
			details: "`EXN` is a constructor, such as `Not_found`; without it, any exception stops. An exception that " +
				"nothing handles always stops where it is raised, with the stack intact.",
			run: (*terminal).catch, complete: (*terminal).completeException},
		{name: "breakpoints", aliases: []string{"bp"}, summary: "list the breakpoints, watches and catches",
			details: "Each is shown with its hits, from when it was set up to the present moment.", run: (*terminal).breakpoints},
		{name: "ignore", usage: "N COUNT", summary: "let breakpoint, watch or catch N pass COUNT times",
			details: "Passes count in either direction.", run: (*terminal).ignore},
		{name: "delete", aliases: []string{"d"}, usage: "[N]", summary: "remove breakpoint, watch or catch N, or all", run: (*terminal).delete},
	}
}

func motion(name, alias, summary string, m session.Motion, direction session.Direction) command {
	return command{
		name: name, aliases: []string{alias}, summary: summary, repeats: true,
		run: func(t *terminal, _ string) error { return t.move(m, direction) },
	}
}

func runningCommands() []command {
	return []command{
		{name: "run", aliases: []string{"r"}, summary: "start the program afresh",
			run: func(t *terminal, _ string) error { return t.begin(session.Continue) }},
		{name: "start", summary: "start the program afresh, and stop at its first line",
			run: func(t *terminal, _ string) error { return t.begin(session.Step) }},
		motion("continue", "c", "run to the next breakpoint, watch or catch", session.Continue, session.Forward),
		motion("step", "s", "run to the next line, entering calls and sends but not library code", session.Step, session.Forward),
		motion("next", "n", "run to the next line, passing over calls and sends", session.Next, session.Forward),
		motion("finish", "fin", "run until the selected frame returns, and print the value", session.Finish, session.Forward),
		{name: "until", usage: "LINE | FILE:LINE", summary: "run to a line, unless something stops the program first",
			run: (*terminal).until, complete: (*terminal).completePlace},
		motion("stepi", "si", "run one instruction", session.Instruction, session.Forward),
	}
}

func reverseCommands() []command {
	return []command{
		motion("reverse-continue", "rc", "go back to the last breakpoint, watch or catch", session.Continue, session.Backward),
		motion("reverse-step", "rs", "go back to the last line, wherever it is", session.Step, session.Backward),
		motion("reverse-next", "rn", "go back to the last line, passing over calls and sends", session.Next, session.Backward),
		motion("reverse-finish", "rfin", "go back to the call that made the selected frame", session.Finish, session.Backward),
		motion("reverse-stepi", "rsi", "go back by one instruction", session.Instruction, session.Backward),
	}
}

func frameCommands() []command {
	return []command{
		{name: "backtrace", aliases: []string{"bt"}, usage: "[N]", summary: "list the innermost N frames, by default 50",
			details: "Each has its arguments as they are now. A function that has made a tail call has no frame any more, " +
				"but a recent one is listed without a number, as it was then. An effect handler is listed under " +
				"the frames that it handles.",
			run: (*terminal).backtrace},
		{name: "up", aliases: []string{"u"}, usage: "[N]", summary: "select the caller's frame, or go out by N", repeats: true,
			run: func(t *terminal, count string) error { return t.shiftFrame(count, 1) }},
		{name: "down", usage: "[N]", summary: "select the callee's frame, or go in by N", repeats: true,
			run: func(t *terminal, count string) error { return t.shiftFrame(count, -1) }},
		{name: "frame", aliases: []string{"f"}, usage: "[N]", summary: "select frame N, or show the selected one", run: (*terminal).selectFrame},
		{name: "threads", summary: "list the threads and domains, with what each is doing and where",
			run: (*terminal).threads},
		{name: "thread", usage: "[N]", summary: "select thread N, or show the selected one",
			details: "N is the thread's `Thread.id`; the main one is 0. Frames and expressions are then that thread's, and " +
				"`step`, `next`, `finish` and their reverses follow it. A motion selects the thread in which it ends.",
			run: (*terminal).selectThread},
		{name: "list", aliases: []string{"l"}, usage: "[LINE | FILE:LINE]", summary: "show the source, with the current expression marked",
			details: "Another `list` shows the lines that follow. The text is the one that was compiled.",
			run:     (*terminal).list, complete: (*terminal).completePlace, repeats: true},
		{name: "disassemble", aliases: []string{"disas"}, summary: "list the bytecode of the selected frame", run: (*terminal).disassemble},
	}
}

func valueCommands() []command {
	expression := (*terminal).completeExpression
	return []command{
		{name: "locals", summary: "print the variables of the selected frame", run: (*terminal).locals},
		{name: "print", aliases: []string{"p"}, usage: "EXPR", summary: "evaluate an expression in the selected frame",
			details: "It is type-checked in the frame's scope. No breakpoint fires in it, its output is discarded, and its " +
				"side effects are undone. `@3` is the object with that identity. Once the program has ended, the scope " +
				"is that of the end of the main file.",
			run: (*terminal).print, complete: expression},
		{name: "set", usage: "EXPR", summary: "evaluate an expression, and keep its effects",
			details: "For example `set r := 0` or `set p.x <- 1`. The past stays as it was, and the recorded future is " +
				"dropped. An expression that fails changes nothing.",
			run: (*terminal).set, complete: expression},
		{name: "display", usage: "[EXPR]", summary: "print a value at each stop, or list those that are",
			details: "It is left out where its names mean nothing.", run: (*terminal).display, complete: expression},
		{name: "undisplay", usage: "[N]", summary: "remove display N, or all", run: (*terminal).undisplay},
		{name: "inspect", aliases: []string{"i"}, usage: "EXPR", summary: "explain an object or a closure",
			details: "Of an object it lists the class and its ancestors, every instance variable, and every method as " +
				"`class#method` with its type. Of a closure it lists the function and the captured variables.",
			run: (*terminal).inspect, complete: expression},
		{name: "dispatch", usage: "EXPR#m", summary: "show how a send finds its method",
			details: "It prints the label of `m`, its bucket and slot in the two-level table, and the `class#method` found there.",
			run:     (*terminal).dispatch, complete: expression},
		{name: "printer", usage: "FUNCTION", summary: "print the values of a type with a function of yours",
			details: "Its type is `Format.formatter -> t -> unit` or `t -> string`. For a type with parameters, it may first " +
				"take a printer for each. Its effects are undone. If it fails, the value is shown as usual, with the reason.",
			run: (*terminal).addPrinter, complete: expression},
		{name: "graph", usage: "EXPR FILE", summary: "draw the values that are reachable from one",
			details: "`FILE` ends in `.svg` for a picture, or in `.dot` for Graphviz. Put it in double quotes if it has spaces.",
			run:     (*terminal).graph, complete: expression},
	}
}

func commands() (all []command) {
	for _, g := range groups() {
		all = append(all, g.commands...)
	}
	return all
}

func commandNames() (names []string) {
	for _, c := range commands() {
		names = append(names, c.name)
	}
	return names
}

func findCommand(name string) (command, error) {
	for _, c := range commands() {
		if c.name == name || slices.Contains(c.aliases, name) {
			return c, nil
		}
	}
	advice := "`help` lists them"
	if near := source.Nearest(name, commandNames()); len(near) > 0 {
		advice = "did you mean " + near[0] + "?"
	}
	return command{}, fmt.Errorf("there is no command %q (%s)", name, advice)
}

func (c command) synopsis() string { return strings.TrimSpace(c.name + " " + c.usage) }

func (c command) misused() error { return fmt.Errorf("the form is: %s", c.synopsis()) }

func (c command) description() string {
	return strings.TrimSpace(strings.ToUpper(c.summary[:1]) + c.summary[1:] + ". " + c.details)
}

func (t *terminal) help(name string) error {
	if name != "" {
		c, err := findCommand(name)
		if err != nil {
			return err
		}
		t.say("%s", strings.Join(append([]string{c.synopsis()}, c.aliases...), ", or "))
		t.sayLines(wrap(c.description()))
		return nil
	}
	for _, g := range groups() {
		t.say("%s", g.title)
		for _, c := range g.commands {
			t.say("  %-16s %-5s %s", c.name, strings.Join(c.aliases, " "), c.summary)
		}
	}
	t.say("An empty line repeats a motion. `help COMMAND` says more.")
	return nil
}

func wrap(text string) []string {
	const width = 78
	lines := []string{" "}
	for word := range strings.FieldsSeq(text) {
		if len(lines[len(lines)-1])+1+len(word) > width {
			lines = append(lines, " ")
		}
		lines[len(lines)-1] += " " + word
	}
	return lines
}

func (t *terminal) quit(string) error {
	t.done = true
	return nil
}

// Reference returns the table of commands in Markdown.
func Reference() string {
	var page strings.Builder
	for _, g := range groups() {
		fmt.Fprintf(&page, "\n## %s\n\n| command | short | does |\n|---|---|---|\n", g.title)
		for _, c := range g.commands {
			short := ""
			if len(c.aliases) > 0 {
				short = "`" + strings.Join(c.aliases, "`, `") + "`"
			}
			fmt.Fprintf(&page, "| `%s` | %s | %s |\n", strings.ReplaceAll(c.synopsis(), "|", `\|`), short, c.description())
		}
	}
	return page.String()
}
