package terms

// Common returns the pairs of a longest common subsequence of two lists of forms. Among several it takes
// the one that the official scorer of Universal Dependencies takes. Lists too long for a table pair by
// position instead.
func Common(a, b []string) (pairs [][2]int) {
	const largestTable = 1 << 22
	if len(a)*len(b) > largestTable {
		for i := range min(len(a), len(b)) {
			if a[i] == b[i] {
				pairs = append(pairs, [2]int{i, i})
			}
		}
		return pairs
	}
	width := len(b) + 1
	longest := make([]int32, (len(a)+1)*width) // at i*width+k: of a[i:] and b[k:]
	for i := len(a) - 1; i >= 0; i-- {
		for k := len(b) - 1; k >= 0; k-- {
			at := i*width + k
			longest[at] = max(longest[at+width], longest[at+1])
			if a[i] == b[k] {
				longest[at] = 1 + longest[at+width+1]
			}
		}
	}
	for i, k := 0, 0; i < len(a) && k < len(b); {
		switch at := i*width + k; {
		case a[i] == b[k]:
			pairs = append(pairs, [2]int{i, k})
			i++
			k++
		case longest[at] == longest[at+width]:
			i++
		default:
			k++
		}
	}
	return pairs
}
