// Command embed prices an order with rules written in ML.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

const host = `
type line = { item : string; quantity : int }
val price : string -> float`

const rules = `
let cost { Host.item; quantity } = Host.price item *. float quantity
let total lines =
  let sum = List.fold_left (fun sum line -> sum +. cost line) 0. lines in
  if sum > 100. then sum *. 0.9 else sum`

type line struct {
	Item     string
	Quantity int
}

func main() {
	program, err := compiler.CompileString("rules.ml", rules, compiler.Options{Host: host, Export: true})
	if err != nil {
		log.Fatal(err)
	}
	prices := map[string]float64{"tea": 4.5, "pot": 80}
	m, err := vm.New(program, vm.Config{
		Functions: map[string]any{"price": func(item string) float64 { return prices[item] }},
		MaxHeap:   16 << 20,
		MaxSteps:  1_000_000,
	})
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = m.Close() }()

	ctx := context.Background()
	if err := m.Run(ctx); err != nil {
		log.Fatal(err)
	}
	var total float64
	if err := m.Call(ctx, &total, "total", []line{{"tea", 10}, {"pot", 1}}); err != nil {
		log.Fatal(err)
	}
	fmt.Println(total)
}
