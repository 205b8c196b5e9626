package debugger_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// A logging program is a random one that prints a line for each of its calls, results,
// assignments and allocations. Every call has a number of its own as its first argument.
const loggingPrelude = `exception E of int
type box = { serial : int; mutable v : int }
let say format = Printf.printf (format ^^ "\n%!")
let clock = ref 0
let tick () = incr clock; !clock
let boxes = Array.init 3 (fun _ -> { serial = tick (); v = 0 })
let arrays = Array.make 2 [| 0 |]
let litter = ref []
let burn n = for i = 1 to n do litter := if i mod 5000 = 0 then [] else i :: !litter done
let assign k x = let b = boxes.(k) in say "assign %d %d %d" b.serial b.v x; b.v <- x
let halt () = say "halt"
`

const loggingFunctions = 4

func loggingStatement(random *rand.Rand) string {
	callee := random.IntN(loggingFunctions)
	switch random.IntN(9) {
	case 0:
		return fmt.Sprintf("burn %d", random.IntN(12_000))
	case 1:
		return "if id mod 5 = 0 then Gc.compact ()"
	case 2:
		return fmt.Sprintf("if id mod 7 = 0 then (let serial = tick () in boxes.(%d) <- { serial; v = 0 })", random.IntN(3))
	case 3: // the second size is too large for the nursery
		return fmt.Sprintf("if id mod 3 = 0 then (let serial = tick () in arrays.(%d) <- Array.make %d serial)",
			random.IntN(2), []int{3, 9000}[random.IntN(2)])
	case 4, 5:
		return fmt.Sprintf("assign %d (id * n)", random.IntN(3))
	default:
		handler := []string{"()", "raise e"}[random.IntN(2)]
		return fmt.Sprintf(`if n > 0 then (let j = tick () in match f%d j (n - 2) with r -> say "end %%d = %%d" j r
    | exception (E k as e) -> say "end %%d raised Main.E %%d" j k; %s)`, callee, handler)
	}
}

func loggingProgram(random *rand.Rand) string {
	var text strings.Builder
	text.WriteString(loggingPrelude + "let rec unused () = ()\n")
	for f := range loggingFunctions {
		fmt.Fprintf(&text, "and f%d id n =\n  say \"call %%d f%d %%d\" id n;\n", f, f)
		for range 2 + random.IntN(4) {
			fmt.Fprintf(&text, "  %s;\n", loggingStatement(random))
		}
		fmt.Fprintf(&text, "  if n <= 0 then (halt (); if id mod 4 = 0 then raise (E id) else id + %d)\n", f)
		fmt.Fprintf(&text, "  else (let j = tick () in say \"tail %%d\" id; f%d j (n - 1))\n", random.IntN(loggingFunctions))
	}
	text.WriteString(`let () = for i = 1 to 40 do
  let j = tick () in match f0 j 4 with r -> say "end %d = %d" j r | exception E k -> say "end %d raised Main.E %d" j k
done
`)
	return text.String()
}

// A programLog is what a logging program has said of itself.
type programLog struct {
	calls       []*loggedCall
	stack       []*loggedCall // with those that tail calls replaced
	assignments map[string][]string
}

type loggedCall struct {
	id, function, text, outcome string
	isReplaced                  bool
}

func readLog(output string) *programLog {
	log := &programLog{assignments: map[string][]string{}}
	for line := range strings.Lines(output) {
		switch words := strings.Fields(line + " ."); words[0] {
		case "call":
			text := words[2] + " " + words[1] + " " + strings.Replace(words[3], "-1", "(-1)", 1)
			call := &loggedCall{id: words[1], function: words[2], text: text, outcome: "is still running"}
			log.calls = append(log.calls, call)
			log.stack = append(log.stack, call)
		case "tail":
			log.stack[len(log.stack)-1].isReplaced = true
		case "end":
			first := slices.IndexFunc(log.stack, func(c *loggedCall) bool { return c.id == words[1] })
			for _, call := range log.stack[first:] {
				call.outcome = strings.Join(words[2:len(words)-1], " ")
			}
			log.stack = log.stack[:first]
		case "assign":
			log.assignments[words[1]] = append(log.assignments[words[1]], words[2]+" -> "+words[3])
		}
	}
	return log
}

// submatches returns the first group of a pattern on each line that has it.
func submatches(pattern, text string) (found []string) {
	for _, match := range regexp.MustCompile("(?m)"+pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, match[1])
	}
	return found
}

// TestAnswersAgreeWithTheProgramsLog stops random programs at a random moment, and compares
// what the debugger says of the past with what they have printed.
func TestAnswersAgreeWithTheProgramsLog(t *testing.T) {
	for seed := range uint64(16) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 14))
			function, cell := fmt.Sprint("f", random.IntN(loggingFunctions)), fmt.Sprintf("boxes.(%d)", random.IntN(3))
			array := fmt.Sprintf("arrays.(%d)", random.IntN(2))
			// On the way the run is changed, so that every replay has to repeat that.
			arrival := []string{
				"break halt", fmt.Sprint("ignore 1 ", random.IntN(20)), "run", "set clock := !clock + 1000; burn 20_000",
				fmt.Sprint("ignore 1 ", random.IntN(20)), "continue", "delete",
			}
			p := buildText(t, loggingProgram(random))
			var log *programLog
			ask := func(questions ...string) []string {
				answers := strings.Split(debug(t, p, "", slices.Concat(arrival, questions)...), prompt)[1:]
				log = readLog(strings.Join(answers[:len(arrival)], ""))
				return answers[len(arrival):]
			}
			answers := ask("backtrace", "calls "+function, "more", "calls "+function+" if id mod 3 = 0", "history "+cell+".v",
				"print "+cell+".serial", "origin "+cell, "print !clock")
			number := func(answer string) string { return submatches(`^- : int = (\d+)$`, answer)[0] }
			same := func(what string, want, got []string) {
				t.Helper()
				if diff := cmp.Diff(want, got); diff != "" {
					t.Errorf("%s differs from the log:\n%s", what, diff)
				}
			}

			var frames, calls, chosen []string
			for _, call := range slices.Backward(log.stack) {
				frames = append(frames, call.text+map[bool]string{true: " (tail call)"}[call.isReplaced])
			}
			for _, call := range log.calls {
				if call.function == function {
					calls = append(calls, call.text+" "+call.outcome)
					if id := mustAtoi(t, call.id); id%3 == 0 {
						chosen = append(chosen, calls[len(calls)-1])
					}
				}
			}
			places := regexp.MustCompile(` at main.ml:\d+`)
			same("backtrace", frames, submatches(` (f\d .*)$`, places.ReplaceAllString(answers[0], "")))
			same("calls", firstOf(calls, 100), submatches(`^\d+: (.*)$`, answers[1]+answers[2]))
			same("calls with a condition", firstOf(chosen, 50), submatches(`^\d+: (.*)$`, answers[3]))
			serial := number(answers[5])
			same("history", firstOf(log.assignments[serial], 50), submatches(`^\d+: (.*), assign at main.ml:10$`, answers[4]))
			same("the origin of a record", []string{serial}, []string{number(answers[7])})

			answers = ask("print "+array+".(0)", "origin "+array, "print !clock")
			if number(answers[0]) != "0" {
				expect(t, answers[1], "Array.make")
				same("the origin of an array", []string{number(answers[0])}, []string{number(answers[2])})
			}
		})
	}
}

func firstOf(lines []string, count int) []string { return lines[:min(len(lines), count)] }

func mustAtoi(t *testing.T, text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}
