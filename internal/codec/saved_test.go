package codec_test

import (
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/testkit"
)

func replacing(old, with string) func(string) string {
	return func(s string) string { return regexp.MustCompile(old).ReplaceAllString(s, with) }
}

// notWebAnno suits all samples but that one, in which blanks after a line of text are text.
const notWebAnno = "[^o]$"

// savings are what editors and spreadsheets do to files, each with the samples that it suits.
var savings = []struct {
	name, suits string
	save        func(string) string
}{
	{"BOM", ".", func(s string) string { return "\uFEFF" + s }},
	{"UTF-16", ".", func(s string) string {
		s, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
		return s
	}},
	{"CRLF", ".", replacing("\n", "\r\n")},
	{"CR", ".", replacing("\n", "\r")},
	{"no last newline", ".", replacing("\n+$", "")},
	{"trailing blanks", notWebAnno, replacing("\n", "  \n")},
	{"trailing tabs", notWebAnno, replacing("\n", "\t\n")},
	{"blank lines at the end", ".", replacing("\n$", "\n\n\n")},
	{"blank lines at the start", "conll|tsv|vrt|slash|ptb", replacing("^", "\n \n")},
	{"double blank lines", "conll|tsv", replacing("\n\n", "\n\n \n")},
	{"a blank line after every row", "conll[ux]$|slash|ptb", replacing("\n", "\n\n")},
	{"spaces", "conll|tsv|mecab", replacing("\t", " ")},
	{"several spaces", "conll|tsv", replacing("\t", "   ")},
	{"commas", "conll|tsv", replacing("\t", ",")},
	{"semicolons", "conll|tsv", replacing("\t", ";")},
	{"quoted cells", "conllx|tsv", replacing("[^\t\n]+", `"$0"`)},
	{"quoted cells with blanks", "tsv", replacing("[^\t\n]+", `"$0 "`)},
	{"no-break spaces", "tsv", replacing("(\\w)\n", "$1\u00A0\n")},
	{"empty rows of a sheet", "tsv", func(s string) string {
		return strings.NewReplacer("\t", ";", "\n\n", "\n;;\n").Replace(s)
	}},
	{"a header", "tags.tsv", replacing("^", "word\tpos\tlemma\n")},
	{"a title and a header", "tags.tsv", replacing("^", "My tags\n\nword\tpos\tlemma\n")},
	{
		"a header of CoNLL", "conll[ux]$",
		replacing("^", "ID\tFORM\tLEMMA\tUPOS\tXPOS\tFEATS\tHEAD\tDEPREL\tDEPS\tMISC\n"),
	},
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	for name, data := range samples(t) {
		clean, err := read(data, codec.Options{})
		testkit.Check(t, err)
		for _, s := range savings {
			if !regexp.MustCompile(s.suits).MatchString(name) {
				continue
			}
			t.Run(name+" with "+s.name, func(t *testing.T) {
				in, err := read(s.save(data), codec.Options{})
				testkit.Check(t, err)
				testkit.Equal(t, "what it says", in.Says(t), clean.Says(t))
				in.ComesBack(t)
			})
		}
	}
}

func TestANamedEncoding(t *testing.T) {
	data, err := charmap.Windows1252.NewEncoder().String("“\t``\ncafé\tNN\n")
	testkit.Check(t, err)
	in, err := read(data, codec.Options{Encoding: "windows-1252"})
	testkit.Check(t, err)
	testkit.Contains(t, in.Says(t), "“ café")
	in.ComesBack(t)
}

func TestCharactersThatXMLCannotHold(t *testing.T) {
	for _, data := range []string{"a\x01b\tN\x00N\n␁\tSYM\n\uFFFF\t\x1b\n", "(S (N a\x01b) (N \uFFFE))"} {
		in, err := read(data, codec.Options{})
		testkit.Check(t, err)
		in.ComesBack(t)
	}
}
