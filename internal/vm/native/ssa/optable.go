package ssa

// This file gives the properties of each operation.

// An opInfo holds the properties of an operation.
type opInfo struct {
	name    string
	family  Family
	args    argClasses
	result  repSet
	effects effects
}

// A Family is a group of operations that one part of a code generator handles.
type Family uint8

// The families.
const (
	Constants   Family = iota + 1 // belong to no block, and are built where they are used
	Inputs                        // arrive with control, at the start of a block
	Integers                      // compute on words
	Floats                        // compute on floats, or convert
	Loads                         // read memory
	Allocations                   // make a block
	Stores                        // write memory
	Bulk                          // fill, copy or compare a run of bytes
	Events                        // checks, safe points and probes, which usually do next to nothing
	Calls                         // run ML code
	Services                      // have the machine do the work
	Controls                      // end a block
)

// A repSet is a set of representations: those that an argument or a result may have.
type repSet uint8

const (
	noResult repSet = 1 << Nothing
	tagged   repSet = 1 << Tagged
	word     repSet = 1 << Word
	float    repSet = 1 << Float
	// general is what a general register holds. The graph is not typed, so arithmetic may
	// meet a Tagged value, and a load may be given a Word as its block.
	general  = tagged | word
	anything = general | float
)

func (s repSet) has(rep Rep) bool { return s&(1<<rep) != 0 }

// argClasses says which arguments an operation takes.
type argClasses struct {
	fixed []repSet
	// rest, unless empty, is the class of any number of further arguments.
	rest repSet
	// byCond says that the arguments are those of the value's Cond.
	byCond bool
}

func args(fixed ...repSet) argClasses { return argClasses{fixed: fixed} }

func (a argClasses) then(rest repSet) argClasses {
	a.rest = rest
	return a
}

func condArgs() argClasses { return argClasses{byCond: true} }

// effects says what an operation does besides giving a result.
type effects uint8

const (
	pure     effects = 1 << iota // nothing that the program can see
	ordered                      // something that the program or the engine can see
	exits                        // it may collect, raise, or run other code
	clobbers                     // it overwrites every register

	calling = ordered | exits | clobbers
)

// opTable has a row for each operation. The passes, the verifier, the dump and the code
// generator all read it. A call that is marked Tail has no result.
var opTable = [opCount]opInfo{
	Const:      {"const", Constants, args(), word, pure},
	FloatConst: {"float", Constants, args(), float, pure},
	Static:     {"static", Constants, args(), tagged, pure},
	Pooled:     {"pooled", Constants, args(), tagged, pure},

	Param:  {"param", Inputs, args(), general, pure},
	Phi:    {"phi", Inputs, args().then(anything), anything, pure},
	Caught: {"caught", Inputs, args(), tagged, ordered},

	Offset:    {"offset", Integers, args(general), word, pure},
	Add:       {"add", Integers, args(general, general), word, pure},
	AddScaled: {"add_scaled", Integers, args(general, general), word, pure},
	Sub:       {"sub", Integers, args(general, general), word, pure},
	Mul:       {"mul", Integers, args(general, general), word, pure},
	MulHigh:   {"mul_high", Integers, args(general, general), word, pure},
	Div:       {"div", Integers, args(general, general), word, pure},
	Mod:       {"mod", Integers, args(general, general), word, pure},
	// The And of two ML values, which tests whether both are integers, is Tagged.
	And:           {"and", Integers, args(general, general), general, pure},
	Or:            {"or", Integers, args(general, general), word, pure},
	Xor:           {"xor", Integers, args(general, general), word, pure},
	Shl:           {"shl", Integers, args(general, general), word, pure},
	Shr:           {"shr", Integers, args(general, general), word, pure},
	Sar:           {"sar", Integers, args(general, general), word, pure},
	Tag:           {"tag", Integers, args(general), word, pure},
	Signed:        {"signed", Integers, args(general), word, pure},
	SwapBytes:     {"swap_bytes", Integers, args(general), word, pure},
	RotateHalf:    {"rotate_half", Integers, args(general), word, pure},
	TrailingZeros: {"trailing_zeros", Integers, args(general), word, pure},
	Test:          {"test", Integers, condArgs(), word, pure},
	Order:         {"order", Integers, args(general, general), word, pure},
	Opaque:        {"opaque", Integers, args(general), tagged, ordered},

	FloatAdd:      {"float_add", Floats, args(float, float), float, pure},
	FloatSub:      {"float_sub", Floats, args(float, float), float, pure},
	FloatMul:      {"float_mul", Floats, args(float, float), float, pure},
	FloatDiv:      {"float_div", Floats, args(float, float), float, pure},
	FloatNegate:   {"float_negate", Floats, args(float), float, pure},
	FloatAbs:      {"float_abs", Floats, args(float), float, pure},
	FloatSqrt:     {"float_sqrt", Floats, args(float), float, pure},
	FloatCopySign: {"float_copy_sign", Floats, args(float, float), float, pure},
	FloatMulAdd:   {"float_mul_add", Floats, args(float, float, float), float, pure},
	FloatRound:    {"float_round", Floats, args(float), float, pure},
	Tables:        {"tables", Floats, args(), word, pure},
	TableEntry:    {"table_entry", Floats, args(word, general), word | float, pure},
	FloatOfWord:   {"float_of_word", Floats, args(general), float, pure},
	WordOfFloat:   {"word_of_float", Floats, args(float), word, pure},
	FloatOfSingle: {"float_of_single", Floats, args(general), float, pure},
	SingleOfFloat: {"single_of_float", Floats, args(float), word, pure},
	Bits:          {"bits", Floats, args(anything), word | float, pure},

	Load:          {"load", Loads, args(general), anything, pure},
	LoadElement:   {"load_element", Loads, args(general, general), anything, pure},
	LoadBytes:     {"load_bytes", Loads, args(general, general), word | float, pure},
	LoadTag:       {"load_tag", Loads, args(general), word, pure},
	LoadBound:     {"load_bound", Loads, args(general), word, pure},
	Unbox:         {"unbox", Loads, args(general), word | float, pure},
	Address:       {"address", Loads, args(general), word, pure},
	Extent:        {"extent", Loads, args(general), word, pure},
	LoadGlobal:    {"load_global", Loads, args(), tagged, pure},
	LoadCell:      {"load_cell", Loads, args(), tagged, pure},
	LoadBudget:    {"load_budget", Loads, args(), word, pure},
	LoadStash:     {"load_stash", Loads, args(general), general, pure},
	LoadRecording: {"load_recording", Loads, args(), word, ordered},
	LoadResumer:   {"load_resumer", Loads, args(), word, pure},

	Alloc: {"alloc", Allocations, args(anything).then(anything), tagged, pure | exits},
	Box:   {"box", Allocations, args(anything), tagged, pure | exits},
	Rebox: {"rebox", Allocations, args(anything, general), tagged, pure | exits},

	// Taking from the nursery counts as an exit, since it ends a group of allocations.
	NewFilled: {"new_filled", Bulk, args(general, general, general), tagged, ordered | exits},
	NewCopied: {"new_copied", Bulk, args(general, general, general, general, general), tagged, ordered | exits},
	Fill:      {"fill", Bulk, args(general, general, general, general), noResult, ordered},
	Copy:      {"copy", Bulk, args(general, general, general, general, general), noResult, ordered},
	Mismatch:  {"mismatch", Bulk, args(general, general, general), word, ordered},

	Store:          {"store", Stores, args(general, anything), noResult, ordered},
	StoreElement:   {"store_element", Stores, args(general, general, anything), noResult, ordered},
	StoreBytes:     {"store_bytes", Stores, args(general, general, anything), noResult, ordered},
	StoreGlobal:    {"store_global", Stores, args(general), noResult, ordered},
	StoreCell:      {"store_cell", Stores, args(general), noResult, ordered},
	StoreStash:     {"store_stash", Stores, args(general, general), noResult, ordered},
	OpenCells:      {"open_cells", Stores, args(), noResult, ordered},
	PassCells:      {"pass_cells", Stores, args(), noResult, ordered},
	ReceiveCells:   {"receive_cells", Stores, args(), noResult, ordered},
	NewIdentity:    {"new_identity", Stores, args(), word, ordered},
	TakeSpareFiber: {"take_spare_fiber", Stores, args(general), word, ordered},

	Check:        {"check", Events, condArgs(), noResult, ordered | exits},
	ImpliedCheck: {"implied_check", Events, args(), noResult, ordered | exits},
	EndTry:       {"end_try", Events, args(), noResult, ordered},
	Keep:         {"keep", Events, args().then(general), noResult, ordered},
	Lookout:      {"lookout", Events, args(), noResult, ordered},
	Poll:         {"poll", Events, args(), noResult, ordered | exits},
	Sample:       {"sample", Events, args(), noResult, ordered | exits},
	Count:        {"count", Events, args(), noResult, ordered},
	Drain:        {"drain", Events, args(), noResult, ordered},
	Spend:        {"spend", Events, args(), noResult, ordered | exits},
	Observe:      {"observe", Events, args(general), noResult, ordered | exits},

	Call:         {"call", Calls, args().then(general), tagged, calling},
	CallInstance: {"call_instance", Calls, args(general, general).then(general), tagged, calling},
	Apply:        {"apply", Calls, args(general, general).then(general), tagged, calling},
	Send:         {"send", Calls, args(general).then(general), tagged, calling},
	CallRoutine:  {"call_routine", Calls, args().then(general), general, calling},
	Resume:       {"resume", Calls, args(general, general), tagged, calling},
	Yield:        {"yield", Calls, args(general), tagged, calling},

	Runtime:   {"runtime", Services, args().then(general), general, calling},
	Primitive: {"primitive", Services, args().then(general), general, calling},
	Math:      {"math", Services, args(float, float), float, calling},
	CountSend: {"count_send", Services, args(general), noResult, calling},

	Jump:    {"jump", Controls, args(), noResult, ordered},
	Branch:  {"branch", Controls, condArgs(), noResult, ordered},
	Table:   {"table", Controls, args(general), noResult, ordered},
	Try:     {"try", Controls, args(), noResult, ordered},
	Raise:   {"raise", Controls, args(general), noResult, ordered | exits},
	Reraise: {"reraise", Controls, args(general), noResult, ordered | exits},
	Return:  {"return", Controls, args(general), noResult, ordered},
}
