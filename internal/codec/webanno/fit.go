package webanno

import (
	"regexp"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec/rows"
)

// This file tells the three versions of the format from other files, and from each other.

// enoughBytes is how much of a file tells its version.
const enoughBytes = 16 << 10

var (
	// secondHeader matches the names of layers with which TSV 2 begins.
	secondHeader = regexp.MustCompile(`^\s*#\s*[\w.]+\.\w+\s*(\||#|$)`)
	secondRow    = regexp.MustCompile(`^\d+-\d+\t[^\t]`)
	// firstRow has a word, a lemma, a tag, two columns of entities, a head and a label.
	firstRow = regexp.MustCompile(`^\d+(\t[^\t]+){3}(\t(O|_|[BI][-_][^\t]+)){2}\t(\d+|_|-)(\t[^\t]+){3}\s*$`)
	entity   = regexp.MustCompile(`^(O|[BI][-_].+)$`)
)

// Fit returns 1 for a file that declares version 3. An earlier one begins with its layers or with a sentence's number,
// and is judged by the share of its lines that are rows of that version.
func Fit(start string) float64 {
	_, fit := versionOf(start)
	return fit
}

func versionOf(text string) (version int, fit float64) {
	text = strings.TrimLeft(text, " \t\r\n")
	switch {
	case strings.HasPrefix(text, "#FORMAT=WebAnno TSV"):
		return 3, 1
	case !strings.HasPrefix(text, "#"):
		return 3, 0
	}
	isCut := len(text) > enoughBytes || !strings.HasSuffix(text, "\n")
	lines := rows.Lines(text[:min(len(text), enoughBytes)])
	if isCut && len(lines) > 1 && !secondRow.MatchString(lines[len(lines)-1]) {
		lines = lines[:len(lines)-1]
	}
	switch {
	case secondHeader.MatchString(lines[0]):
		return 2, rows.Share(withoutComments(lines), secondRow.MatchString)
	case !strings.HasPrefix(text, "#id=") && !strings.HasPrefix(text, "#text="):
		return 3, 0
	}
	body := withoutComments(lines)
	if share := rows.Share(body, secondRow.MatchString); share > 0.5 { // It has no layers, or has lost their names.
		return 2, share
	}
	hasEntities := slices.ContainsFunc(body, func(line string) bool {
		return firstRow.MatchString(line) && entity.MatchString(strings.Split(line, "\t")[4])
	})
	if hasEntities && rows.Share(body, firstRow.MatchString) > 0.5 {
		return 1, 1 // It is a special case of CoNLL-X, and must fit at least as well.
	}
	return 3, 0
}

func withoutComments(lines []string) (body []string) {
	for _, line := range lines {
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '#' {
			body = append(body, line)
		}
	}
	return body
}
