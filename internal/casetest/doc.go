// Package casetest runs the programs of testdata/cases as tests. It has no code but
// those tests.
//
// A case is a source file, and the files beside it say what must hold:
//
//	NAME.out   its output, on each engine, after a trip through the .omlb format,
//	           with the collector forced to run often, and with native code
//	           optimised at its first call; NAME.in is its input
//	NAME.sig   what check -i prints, up to white space
//	NAME.err   it is refused: "line N", then texts that the message must contain
//	NAME.dbg   a debugger transcript, which the debugger's own tests replay
//
// A file FLAGS holds flags for all the cases of its folder. A source with nothing
// beside it is a module for the others to use.
//
// A folder NAME.t is a case that the command's own tests run, once for each engine. In its
// run.t, a line "  $ COMMAND" is given to sh, in a copy of the folder. The indented lines under
// it are its stdout, then "  [N]" if its status is not 0. A line "Needs: COMMAND" skips the case
// unless that succeeds. Other lines are comments.
package casetest
