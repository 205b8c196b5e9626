// Package host is a machine's only way to the world: streams, files, the
// environment, the clock, entropy, other processes and the network.
//
// Every exchange is one Request and one Reply, and all else that a machine does is
// deterministic. So a debugger can replay a run from its replies alone.
//
// Invariants:
//   - A System reaches only what its fields grant, and the zero System grants nothing.
//   - No field of a Request is trusted: a descriptor that is not open is an error.
//   - A request that fails says why in its Reply. Do panics only if a grant does.
package host

// A Host answers a machine's requests.
type Host interface {
	// Do carries out r. It does not keep r.Data, which is part of the ML heap.
	Do(r Request) Reply
}

// A Request asks for one operation. Its Op says which fields are used.
type Request struct {
	Op     Op
	File   int // a descriptor; 0, 1 and 2 are the standard streams
	Name   string
	Target string
	Flags  OpenFlags
	Number int64
	Data   []byte
	// Numbers and Texts are the arguments of a Posix call.
	Numbers []int64
	Texts   []string
	Caller  Caller
}

// FillsData reports whether the host writes to r.Data. Reply.Number is then the number
// of bytes that it wrote.
func (r *Request) FillsData() bool {
	if r.Op == Posix {
		return r.Name == "read" || r.Name == "receive"
	}
	return r.Op == Read
}

// A Reply is the outcome of a Request.
type Reply struct {
	Number  int64
	Numbers []int64
	Texts   []string
	// Err is empty on success. Otherwise it is worded as by C's strerror, with no
	// file name.
	Err string
	// Code says the same as Err, for a program to test.
	Code ErrorCode
	// Sigpipe marks a failed Write of which a process would have died.
	Sigpipe bool
}

// An Op is a kind of request.
type Op uint8

// The requests, with the fields that they use and those that they answer in.
const (
	Open        Op = iota // Name, Flags, Number (permissions) -> Number (descriptor)
	Close                 // File
	Read                  // File, Data (filled) -> Number (bytes read; 0 at the end)
	Write                 // File, Data -> Number (bytes left, which only an impatient caller is given)
	Seek                  // File, Number (position from the start)
	Position              // File -> Number
	Size                  // File -> Number
	IsDirectory           // Name -> Number (0 or 1); an error if there is no such file
	Remove                // Name
	Rename                // Name, Target
	MakeDir               // Name, Number (permissions)
	RemoveDir             // Name
	ChangeDir             // Name
	CurrentDir            // -> Texts[0]
	ReadDir               // Name -> Texts
	Command               // Name (a shell command) -> Number (its status)
	Getenv                // Name -> Texts (none if unset)
	Arguments             // -> Texts, the program's name first
	Executable            // -> Texts, the path of the program's file
	CPUTime               // -> Number (nanoseconds)
	WallTime              // -> Number (microseconds since 1970)
	Entropy               // -> Number
	Posix                 // Name (a call of posix.go), Numbers, Texts, Data -> Numbers, Texts
)

// OpenFlags say how to open a file. Bit n is constructor n of Stdlib.open_flag.
type OpenFlags uint16

// The flags.
const (
	ReadOnly OpenFlags = 1 << iota
	WriteOnly
	Append
	Create
	Truncate
	Exclusive
	Binary
	Text
	NonBlocking
)
