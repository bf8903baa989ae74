package rows

import (
	"regexp"
	"strings"
	"unicode"

	"github.com/tokmerge/tokmerge/internal/analysis"
)

// Sample returns lines from all over a file that are likely rows of cells.
func Sample(lines []string) []string {
	const size = 2000
	var sample []string
	for i := 0; i < len(lines); i += 1 + len(lines)/size {
		line := strings.Trim(lines[i], " \t")
		if rest := strings.Trim(line, ",;"); rest != "" && rest != "EOS" && !IsTag(rest) && !isNote(line) {
			sample = append(sample, line)
		}
	}
	return sample
}

// isNote reports whether a line looks like a comment or a mark of structure, whatever the separator.
func isNote(line string) bool {
	line = strings.TrimPrefix(line, `"`)
	return strings.HasPrefix(line, "%%") || strings.HasPrefix(line, "# ") || IsDocumentMark(line) ||
		strings.HasPrefix(line, "#end document") || IsChunkLine(line) || strings.HasPrefix(line, "sep=")
}

// IsDocumentMark reports whether a line says that a document begins, other than by an SGML tag.
func IsDocumentMark(line string) bool {
	if rest, ok := strings.CutPrefix(line, "#"); ok {
		rest = strings.TrimPrefix(rest, " ")
		return strings.HasPrefix(rest, "begin document") || rest == "newdoc" || strings.HasPrefix(rest, "newdoc ") ||
			strings.HasPrefix(rest, "newdoc_id")
	}
	return strings.HasPrefix(line, "-DOCSTART-")
}

var chunkLine = regexp.MustCompile(`^[*+] (\d+ )?-?\d+[DPAI]\b`)

// IsChunkLine reports whether a line begins a chunk, as CaboCha and KNP write that.
func IsChunkLine(line string) bool {
	return len(line) > 3 && (line[0] == '*' || line[0] == '+') && chunkLine.MatchString(line)
}

// Share returns the share of some items that pass a test.
func Share[T any](items []T, test func(T) bool) float64 {
	n := 0
	for _, item := range items {
		if test(item) {
			n++
		}
	}
	return float64(n) / float64(max(1, len(items)))
}

// Comment reads what follows the "#" of a comment, as a feature of a sentence. Anything but
// "name = value" is a feature "comment".
func Comment(text string) analysis.Pair {
	text = strings.TrimPrefix(text, " ")
	name, value, _ := strings.Cut(text, "=")
	name = strings.TrimSuffix(name, " ")
	value = strings.TrimPrefix(value, " ")
	if isCommentName(name) && name != "comment" && (value != "" || text == "newpar" || text == "newdoc") {
		return analysis.Pair{Name: analysis.Plain(name), Value: value}
	}
	return analysis.Pair{Name: analysis.Plain("comment"), Value: text}
}

func isCommentName(name string) bool {
	const longest = 41
	length := 0
	for _, r := range strings.TrimSuffix(name, " id") {
		inside := '0' <= r && r <= '9' || r == '.' || r == ':' || r == '-'
		if !unicode.IsLetter(r) && r != '_' && (!inside || length == 0) {
			return false
		}
		length++
	}
	return 0 < length && length <= longest
}

// DocumentID returns the id that a mark of a document gives, or "".
func DocumentID(line string) string {
	if _, rest, ok := strings.Cut(line, "begin document"); ok {
		name, part, _ := strings.Cut(rest, "; part")
		part = strings.TrimLeft(strings.TrimSpace(part), "0")
		if part != "" {
			part = "_" + part
		}
		return strings.Trim(name, " \t();") + part
	}
	if _, id, ok := strings.Cut(line, "="); ok && line[0] == '#' {
		return strings.TrimSpace(id)
	}
	return ""
}

// Resemble reports whether two cells begin alike, as a word and its lemma do.
func Resemble(a, b string) bool {
	const prefix = 3 // bytes, and so one character of Chinese or Japanese
	n := min(len(a), len(b), prefix)
	return n > 0 && (n == prefix || len(a) == len(b)) && strings.EqualFold(a[:n], b[:n])
}
