package codec

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"strings"
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec/columns"
	"github.com/tokmerge/tokmerge/internal/codec/inlinexml"
	"github.com/tokmerge/tokmerge/internal/codec/lines"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/spelling"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// onLines gives a detector the first lines of a text.
func onLines(detect func([]string) bool) func(string) bool {
	const enough, enoughLines = 64 << 10, 1000
	return func(text string) bool {
		end, lines := 0, 0
		for line := range strings.Lines(text) {
			end += len(line)
			lines++
			if end > enough || lines == enoughLines {
				break
			}
		}
		return detect(rows.Lines(text[:end]))
	}
}

// ErrRawText is the cause of the error for a file that is a text, and no analysis of one.
var ErrRawText = errors.New("this looks like running text, with no tokens or annotations")

func choose(content string, options Options) (*format, error) {
	if _, err := standoff.ParseHead(content); err == nil || errors.Is(err, standoff.ErrLAULA) {
		return nil, errors.Join(err, errors.New("this is one layer of a stand-off document; name its folder"))
	}
	if options.Format != "" {
		return named(options.Format)
	}
	switch {
	case options.Columns != nil:
		return named("columns")
	case strings.HasSuffix(options.Name, ".ann") && terms.Blank(content): // a text with nothing marked yet
		return named("brat")
	}
	start := content[:min(len(content), 64<<10)]
	var best *format
	var refusal error
	most := 0.0
	for _, r := range refusals {
		if fit, why := r(start); fit > most {
			most, refusal = fit, why
		}
	}
	for _, f := range formats {
		fit := f.fit(start)
		if f.general {
			fit *= 0.8
		}
		if fit > most {
			best, most, refusal = f, fit, nil
		}
	}
	if most > 0 {
		return best, refusal
	}
	if root := inlinexml.Root(content); root != "" { // its tags and its text stand on lines of their own
		return named("xml")
	}
	return nil, fmt.Errorf(
		"%w; merge it with an analysis, or give it with --text; if spaces part its tokens, say --format %s=lines",
		ErrRawText, cmp.Or(options.Label, "LABEL"))
}

// A Start is what the beginning of a file shows.
type Start struct {
	Format   string
	Text     string // in UTF-8
	Encoding string // of the rest of the file; "" for UTF-8
	format   *format
	columns  []string
}

// Detect looks at the first bytes of a file, which should end with a line. Its error wraps ErrRawText for
// a raw text.
func Detect(data string, options Options) (*Start, error) {
	if err := refuseBinary(data); err != nil {
		return nil, err
	}
	text, saved, err := spelling.Decode(data, options.Encoding, "--encoding "+cmp.Or(options.Label, "LABEL"))
	if err != nil {
		return nil, err
	}
	f, err := choose(text, options)
	if err != nil {
		return nil, err
	}
	encoding, _, _ := strings.Cut(string(saved.Encoding), "+")
	return &Start{Format: f.name, Text: text, Encoding: encoding, format: f, columns: options.Columns}, nil
}

// A Layout is how the beginning of a file is read. The zero value is that of a file which is not.
type Layout struct {
	Format, Separator string
	Columns           int
}

// LayoutOf reads the beginning of a file.
func LayoutOf(data string) Layout {
	a, record, _, err := analyse(data, Options{})
	if err != nil {
		return Layout{}
	}
	return Layout{record.Format, a.Style.Separator, len(a.Columns)}
}

// HasTags reports whether the layout is one that no note has by chance. Notes have short lines too, but do not
// part their words with tabs.
func (l Layout) HasTags() bool {
	if l.Format == "columns" {
		return l.Columns > 1 && l.Separator == ""
	}
	return l.Format != "" && l.Format != "lines"
}

// HasTrees reports whether the file is one of trees, which come back in another layout.
func (s *Start) HasTrees() bool { return s.format.trees }

// Outliner returns a new outliner for the file, or nil if it is not cut by lines.
func (s *Start) Outliner() analysis.Outliner {
	if s.format.outline == nil || strings.HasPrefix(s.Encoding, "utf-16") {
		return nil
	}
	return s.format.outline(analysis.Options{Start: s.Text, Columns: s.columns})
}

// LaterOutliner is like Outliner, for a piece after the first, which has no header.
func (s *Start) LaterOutliner() analysis.Outliner {
	return s.format.outline(analysis.Options{Start: s.Text, Columns: s.columns, Later: true})
}

// isOnlyUTF8 reports whether data is UTF-8 beyond ASCII, which bytes in another encoding hardly ever are.
func isOnlyUTF8(data string) bool {
	return utf8.ValidString(data) && utf8.RuneCountInString(data) < len(data) && !strings.HasPrefix(data, "\uFEFF")
}

// TextName returns the name of the text that belongs to a file of brat's.
func TextName(name string) string { return strings.TrimSuffix(name, path.Ext(name)) + ".txt" }

// readText reads the text beside a file, and notes it in the file's record.
func readText(record *spelling.Record, options Options) (string, error) {
	name := TextName(options.Name)
	if options.Beside == nil {
		return "", fmt.Errorf("this is brat's format, whose offsets count in a text; %s must lie beside it", name)
	}
	data, err := options.Beside(name)
	if err != nil {
		return "", fmt.Errorf("this is brat's format, whose offsets count in the text %s beside it: %s", name,
			fault.From(err)[0].Message)
	}
	// brat counts a byte order mark as a character, so it stays in the text.
	rest, marked := strings.CutPrefix(data, "\uFEFF")
	text, saved, err := spelling.Decode(rest, options.Encoding, "--encoding "+cmp.Or(options.Label, "LABEL"))
	if err != nil {
		return "", fmt.Errorf("%s: %v", name, err.Error())
	}
	if marked {
		text = "\uFEFF" + text
	}
	record.Text = &spelling.TextFile{Name: name, SHA256: spelling.Digest(data), File: saved}
	return text, nil
}

func allOrNone(detect func(string) bool) func(string) float64 {
	return func(start string) float64 {
		if detect(start) {
			return 1
		}
		return 0
	}
}

func scaled(by float64, fit func(string) float64) func(string) float64 {
	return func(start string) float64 { return by * fit(start) }
}

var slashFormat = &format{name: "slash", fit: scaled(0.45, allOrNone(onLines(lines.DetectTagged))), read: lines.ReadTagged, outline: lines.OutlineTagged}
var columnsFormat = &format{
	name: "columns", aliases: []string{
		"tsv", "csv", "vertical", "treetagger", "tnt", "cwb", "mecab", "juman", "cabocha",
	},
	fit: scaled(0.4, allOrNone(onLines(columns.Detect))), read: columns.Read, outline: columns.Outliner,
}
var linesFormat = &format{
	name: "lines", aliases: []string{"tokens"}, fit: scaled(0.3, allOrNone(onLines(lines.DetectPlain))), read: lines.ReadPlain,
	outline: lines.OutlinePlain,
}
