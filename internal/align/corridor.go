package align

// This file chooses the cells of a table that are computed.

// A column is the cells of one atom: those of the tokens from first to last.
type column struct{ first, last, cell int32 }

// corridor returns the columns along some guides. It has the cells between each guide and the next. A guide that is not
// in line with its neighbours may be wrong, so it also has the cells by which a path can go around that.
// Where guides are far apart, it has a band along the diagonal.
func corridor(columns []column, guides []anchor) []column {
	start, end := guides[0], guides[len(guides)-1]
	columns = columns[:0]
	for range end.at - start.at + 1 {
		columns = append(columns, column{first: int32(end.token), last: int32(start.token)})
	}
	for i, from := range guides[:len(guides)-1] {
		next, nextButOne := guides[i+1], guides[min(i+2, len(guides)-1)]
		band(columns[from.at-start.at:], from, next)
		if !inLine(from, next) || !inLine(next, nextButOne) {
			band(columns[from.at-start.at:], from, nextButOne)
		}
	}
	cells := int32(0)
	for k, c := range columns {
		columns[k].cell = cells
		cells += c.last - c.first + 1
	}
	return columns
}

// inLine reports whether there are as many tokens as atoms between two guides.
func inLine(a, b anchor) bool { return b.token-a.token == b.at-a.at }

// band widens the columns from one guide to another.
func band(columns []column, from, to anchor) {
	const width = 48
	tokens, atoms := to.token-from.token, to.at-from.at
	for k := 0; k <= atoms; k++ {
		first, last := 0, tokens
		if min(tokens, atoms) > width {
			first = max(0, (k-1)*tokens/atoms-width)
			last = min(tokens, (k+1)*tokens/atoms+width)
		}
		c := &columns[k]
		c.first = min(c.first, int32(from.token+first))
		c.last = max(c.last, int32(from.token+last))
	}
}
