package compiler_test

import (
	"context"
	"fmt"
	"time"

	"github.com/omlvm/omlvm/compiler"
)

func ExampleCompileStringContext() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	const doubling = `
let f0 x = (x, x)
let f1 x = f0 (f0 (f0 (f0 (f0 (f0 (f0 (f0 x)))))))
let f2 x = f1 (f1 (f1 (f1 (f1 (f1 (f1 (f1 x)))))))
let f3 x = f2 (f2 (f2 (f2 (f2 (f2 (f2 (f2 x)))))))
let f4 x = f3 (f3 (f3 (f3 (f3 (f3 (f3 (f3 x)))))))
let f5 x = f4 (f4 (f4 (f4 (f4 (f4 (f4 (f4 x)))))))`
	_, err := compiler.CompileStringContext(ctx, "rules.ml", doubling, compiler.Options{MaxWork: 500_000})
	fmt.Println(err)
	// Output:
	// File "rules.ml", line 7, characters 0-50: This is too large to compile: the work has passed its budget of 500000 steps.
}
