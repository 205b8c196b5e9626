package code

// A slab makes many short lists that live as long as one another, with few allocations.
type slab[T any] struct {
	free []T
	made int // the elements of all the lists so far
}

// take returns a new list of n zeros, or nil if n is 0. The blocks that lists are cut from
// grow with use, so that a small program wastes little.
func (s *slab[T]) take(n int) []T {
	const largestBlock = 4096
	block := min(s.made/4, largestBlock)
	s.made += n
	switch {
	case n == 0:
		return nil
	case n > len(s.free) && n > block/4:
		return make([]T, n)
	case n > len(s.free):
		s.free = make([]T, block)
	}
	list := s.free[:n:n]
	s.free = s.free[n:]
	return list
}
