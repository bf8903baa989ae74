package records

import (
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"strings"
)

// firstKey matches the beginning of an object, up to its first colon.
var firstKey = regexp.MustCompile(`^[\s\[]*\{\s*"(\\.|[^"\n])*"\s*:`)

// Fit returns 1 if the beginning of a file is JSON, and else 0. A bracket and a number are also how a list of tokens
// may begin. A key or a few strings in the right places are not, so a file that has those is JSON even if it is damaged
// further on.
func Fit(start string) float64 {
	const enoughStrings = 3
	start = strings.TrimLeft(start, " \t\r\n")
	if !strings.HasPrefix(start, "[") && !strings.HasPrefix(start, "{") {
		return 0
	}
	if firstKey.MatchString(start) {
		return 1
	}
	decoder := json.NewDecoder(strings.NewReader(start))
	depth, quoted, signs := 0, 0, 0
	for {
		token, err := decoder.Token()
		if err != nil {
			return fitOfShort(start, err, depth, signs)
		}
		signs++
		switch token {
		case json.Delim('['), json.Delim('{'):
			depth++
		case json.Delim(']'), json.Delim('}'):
			depth--
		}
		if _, isString := token.(string); isString && depth > 0 {
			quoted++
		}
		if quoted == enoughStrings || quoted > 0 && token == json.Delim('{') {
			return 1
		}
	}
}

// fitOfShort judges a beginning that ends, or stops being JSON, before it has shown much.
func fitOfShort(start string, err error, depth, signs int) float64 {
	const longString = 1000 // bytes without a line break, which a text that opens with [" hardly has
	if !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return 0
	}
	isWhole := depth == 0 && errors.Is(err, io.EOF)
	if isWhole && signs == len("[]") || strings.Contains(start, ",") && signs > 2 || len(start) > longString {
		return 1
	}
	return 0
}
