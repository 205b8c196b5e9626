package source

import (
	"slices"
	"strings"
)

// Suggest is AddSuggestion, and returns d.
func (d *Diagnostic) Suggest(name string, candidates []string) *Diagnostic {
	d.AddSuggestion(name, candidates)
	return d
}

// AddSuggestion adds a hint with the candidates nearest to a misspelt name, if any
// is near enough.
func (d *Diagnostic) AddSuggestion(name string, candidates []string) {
	near := Nearest(name, candidates)
	switch last := len(near) - 1; {
	case last == 0:
		d.AddHint("Did you mean %s?", near[0])
	case last > 0:
		d.AddHint("Did you mean %s or %s?", strings.Join(near[:last], ", "), near[last])
	}
}

// Nearest returns up to four candidates at the least edit distance from name,
// sorted. Longer names may differ by more edits.
func Nearest(name string, candidates []string) []string {
	const maxSuggestions, maxLength = 4, 200
	wanted := []rune(name)
	if len(wanted) > maxLength {
		return nil
	}
	limit := min((len(wanted)-1)/2, 3)
	var best []string
	for _, candidate := range candidates {
		if candidate == name || len(candidate) > len(name)+4*limit {
			continue
		}
		distance := editDistance(wanted, []rune(candidate))
		if strings.EqualFold(name, candidate) {
			distance = 0
		}
		if distance < limit {
			limit, best = distance, nil
		}
		if distance == limit {
			best = append(best, candidate)
		}
	}
	slices.Sort(best)
	best = slices.Compact(best)
	return best[:min(len(best), maxSuggestions)]
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := previous[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, previous[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, previous, row = previous, row, older
	}
	return previous[len(b)]
}
