package main

func Example() {
	main()
	// Output: 112.5
}
