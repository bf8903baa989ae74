package align_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func TestOneAccentDoesNotMakeWordsIntoBytes(t *testing.T) {
	words := append(slices.Repeat([]string{"moths", "gather"}, 20), "at", "the", "café", ".")
	text, _, convention := align.Join(words, make([]bool, len(words)))
	testkit.Equal(t, "the text", text, strings.Join(words, " "))
	testkit.Equal(t, "whether they are pieces", convention.Marked(), false)
}
