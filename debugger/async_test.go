//go:build linux

package debugger_test

import (
	"regexp"
	"slices"
	"testing"
)

// What this program sees depends on when each signal comes and each finaliser runs.
const asyncProgram = `let turns = ref 0 and moments = ref []
let note _ = moments := !turns :: !moments
let work () =
  incr turns;
  ignore (Str.search_forward (Str.regexp "\\([0-9]\\)$") (string_of_int !turns) 0);
  Marshal.from_string (Marshal.to_string (Str.matched_group 1 (string_of_int !turns)) []) 0 ^ ""
let spin count =
  while List.length !moments < count do Gc.finalise_last ignore (work ()) done
let main () =
  Sys.set_signal Sys.sigalrm (Signal_handle note);
  ignore (Unix.setitimer ITIMER_REAL { it_value = 0.002; it_interval = 0.002 });
  spin 5;
  Gc.finalise note (ref 0);
  Gc.major ();
  spin 12;
  let seen = "<" ^ String.concat " " (List.map string_of_int !moments) ^ ">" in
  print_endline seen
let () = main ()
`

func TestSignalsAndFinalisersAreReplayedAtTheSameMoments(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "async.ml", asyncProgram)
	answer := debug(t, build(t, "async.ml"), "",
		"break 17", "run", "print seen",
		"break 12", "reverse-continue", "step", "step", "step", "print work ()", "continue", "print seen",
		"break 13", "reverse-continue", "next", "next", "continue", "print seen")
	seen := regexp.MustCompile(`"<[0-9 ]+>"`).FindAllString(answer, -1)
	if len(seen) != 3 || len(slices.Compact(seen)) != 1 {
		t.Errorf("the passes differ:\n%s", answer)
	}
}
