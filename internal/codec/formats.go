package codec

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/brat"
	"github.com/tokmerge/tokmerge/internal/codec/columns"
	"github.com/tokmerge/tokmerge/internal/codec/conllu"
	"github.com/tokmerge/tokmerge/internal/codec/evidence"
	"github.com/tokmerge/tokmerge/internal/codec/inlinexml"
	"github.com/tokmerge/tokmerge/internal/codec/ptb"
	"github.com/tokmerge/tokmerge/internal/codec/pubtator"
	"github.com/tokmerge/tokmerge/internal/codec/records"
	"github.com/tokmerge/tokmerge/internal/codec/tiger"
	"github.com/tokmerge/tokmerge/internal/codec/tupp"
	"github.com/tokmerge/tokmerge/internal/codec/webanno"
)

// A format is a way of writing an analysis.
type format struct {
	name    string
	aliases []string
	// fit returns the share of a file's beginning that follows the format's syntax, from 0 to 1. The beginning may
	// end anywhere. Formats with a syntax of their own are strong evidence: one that fits more than half of a file
	// outweighs any reading of it as a table or as lines of words.
	fit     func(start string) float64
	general bool // other formats are special cases of it, and win where they fit as well
	read    func(text string, options analysis.Options) (*analysis.File, error)
	outline func(analysis.Options) analysis.Outliner // nil if its files are not cut by lines
	// readings stands for fit, read and outline in a format that has settings to weigh.
	readings func(start string, options Options) []evidence.Reading
	trees    bool // its nodes stand on tokens, so a file must have some

	extensions []string   // A file that has one of these is an analysis, even if it is named like a README.
	marks      [][]string // These begin a document in its files. Each may have several spellings.
	restated   []string   // Its writer ignores these layers, which only repeat what others say.
}

var formats = []*format{
	{
		name: "tiger", aliases: []string{"tiger-xml", "tigerxml", "mengel"},
		fit: tiger.Fit, read: tiger.Read, trees: true,
	},
	{name: "tupp", aliases: []string{"dereko"}, fit: tupp.Fit, read: tupp.Read, trees: true, restated: tupp.Restated},
	{name: inlinexml.Name, aliases: []string{"tei"}, fit: inlinexml.Fit, general: true, read: inlinexml.Read},
	{name: records.Name, aliases: []string{"jsonl"}, fit: records.Fit, read: records.Read},
	{name: "webanno", aliases: []string{"webanno-tsv", "inception"}, fit: webanno.Fit, read: webanno.Read},
	{name: brat.Name, aliases: []string{"ann"}, extensions: []string{brat.Extension}, fit: brat.Fit, read: brat.Read},
	{name: "pubtator", fit: pubtator.Fit, read: pubtator.Read, outline: pubtator.Outliner, marks: [][]string{{"|t|"}}},
	{
		name: "ptb", aliases: []string{"penn", "brackets"}, fit: ptb.Fit, read: ptb.Read,
		outline: ptb.Outliner, trees: true, extensions: []string{".ptb", ".mrg"},
	},
	{
		name: "conllu", aliases: []string{"conllx", "conll-u", "conll-x", "conll", "conllup"},
		fit: conllu.Fit, read: conllu.Read, outline: conllu.Outliner,
		extensions: []string{".conllu", ".conll"}, marks: [][]string{{"newdoc"}},
	},
	slashFormat, columnsFormat, linesFormat, tagsFormat,
}

// Names returns the names of the formats.
func Names() []string {
	var names []string
	for _, f := range formats {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return names
}

// HasExtension reports whether a file's name ends in an extension that only analyses have.
func HasExtension(name string) bool {
	extension := strings.ToLower(path.Ext(name))
	return slices.ContainsFunc(formats, func(f *format) bool { return slices.Contains(f.extensions, extension) })
}

// DocumentMarks has the spellings of each mark that begins a document in some format.
var DocumentMarks = func() (marks [][]string) {
	for _, f := range formats {
		marks = append(marks, f.marks...)
	}
	return marks
}()

// CheckName returns an error unless there is a format of this name.
func CheckName(name string) error {
	_, err := named(name)
	return err
}

// named returns the format of a name, which for a table may have settings after it, each after a colon.
func named(name string) (*format, error) {
	words := strings.Split(name, ":")
	at := slices.IndexFunc(formats, func(f *format) bool {
		small := strings.ToLower(words[0])
		return f.name == small || slices.Contains(f.aliases, small)
	})
	if at < 0 || len(words) > 1 && formats[at] != columnsFormat {
		return nil, fmt.Errorf("unknown format %q; there are %s", name, strings.Join(Names(), ", "))
	}
	for _, word := range words[1:] {
		if err := columns.CheckSetting(word); err != nil {
			return nil, err
		}
	}
	return formats[at], nil
}

// HasSyntax reports whether the files of a format have a syntax to tell them by.
func HasSyntax(name string) bool {
	return slices.ContainsFunc(formats, func(f *format) bool { return f.name == name && f.fit != nil })
}
