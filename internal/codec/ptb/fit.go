package ptb

import (
	"regexp"
	"strings"
)

var (
	// opening matches the start of a tree, as opposed to a remark in brackets at the start of a text.
	opening = regexp.MustCompile(`^\((?:\s*[^\s()]*\s*\(|[^\s()]+ +[^\s()]+\)|[A-Z]+\s+\S+/[A-Z]|<[TL] )`)
	// tightLeaf matches a word with its tag, with no space inside the brackets as a tokenized text would have.
	tightLeaf = regexp.MustCompile(`\([^\s()]+\s+[^\s()]+\)|/[A-Z.]+\)|>\)`)
)

// Fit returns the share of the words and labels in a file's beginning that stand in trees.
func Fit(start string) float64 {
	start = start[len(header.FindString(start)):]
	inside, outside, opened, depth := 0, 0, 0, 0
	offset := 0
	for line := range strings.Lines(start) {
		content := strings.TrimSpace(line)
		rest := start[offset:]
		offset += len(line)
		switch {
		case content == "":
		case depth == 0 && isRemark(content):
			if strings.Count(content, "<") > 1 { // XML may hold trees among its other elements.
				outside++
			}
		case opened == 0 && !opening.MatchString(strings.TrimSpace(rest)):
			return 0
		case isRow(line):
			outside += len(strings.Fields(content))
		default:
			in, out := countWords(content, &depth)
			inside += in
			outside += out
			opened += strings.Count(content, "(")
		}
	}
	// Trees with spaces inside their brackets show by having a bracket for every other word or label.
	const fewestBrackets = 3
	isDense := opened >= fewestBrackets && 2*opened >= inside+outside
	if inside == 0 {
		return 0
	}
	if !isDense && !tightLeaf.MatchString(start) {
		return 0
	}
	return float64(inside) / float64(inside+outside)
}

// isRow reports whether a line is that of a table: a bracket as a token with its cells, or words that have neither a
// bracket nor the indentation of a tree.
func isRow(line string) bool {
	if !strings.ContainsAny(line, "()") {
		return line[0] > ' '
	}
	token, cells, hasTab := strings.Cut(strings.TrimRight(line, " \t\r\n"), "\t")
	if !hasTab {
		token, cells, _ = strings.Cut(token, " ")
	}
	if token != "(" && token != ")" {
		return false
	}
	if hasTab {
		return !strings.Contains(cells, " ")
	}
	areTags := cells != "" && !strings.ContainsAny(cells, "()")
	return cells == token || areTags
}

// countWords counts the words of a line inside and outside brackets, and keeps the depth.
func countWords(line string, depth *int) (inside, outside int) {
	for i := range len(line) {
		switch c := line[i]; {
		case c == '(':
			*depth++
		case c == ')':
			*depth = max(0, *depth-1)
		case c <= ' ' || i > 0 && isWordByte(line[i-1]):
		case *depth > 0:
			inside++
		default:
			outside++
		}
	}
	return inside, outside
}
