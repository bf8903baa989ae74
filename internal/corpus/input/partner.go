package input

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/evidence"
	"github.com/tokmerge/tokmerge/internal/codec/rows"
	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/support/alloc"
)

// This file gives a tool's file the text of another source, as evidence for how to read it.

// Introduce tells each input of the others, and of the raw texts, which may be nil.
func (inputs Inputs) Introduce(texts *RawTexts) {
	for _, in := range inputs {
		in.others = slices.DeleteFunc(slices.Clone(inputs), func(other *Input) bool { return other == in })
		in.texts = texts
		in.surveyed = in.Documents()
		in.pairsByAllText = sync.OnceValue(in.partnerHasHeaders)
		in.byName = map[string]*Unit{}
		for _, u := range in.surveyed {
			in.byName[path.Base(u.Path)] = u
		}
	}
}

// options returns how to read the unit's file.
func (u *Unit) options() codec.Options {
	options := u.givenOptions()
	if u.tool != nil && (len(u.Input.others) > 0 || u.Input.texts != nil) {
		options.Partner = u.tool.whole.partnerText
	}
	return options
}

// partnerText returns the beginning of the text that the unit is likeliest to be merged with, or "". A wrong guess does
// no harm, since an unrelated text supports none of the readings.
func (u *Unit) partnerText() string {
	if text := u.Input.texts.beginningFor(u.Path); text != "" {
		return text
	}
	for _, other := range u.Input.others {
		partner := cmp.Or(other.byName[path.Base(u.Path)], other.surveyed[0])
		if text := partner.beginning(); text != "" {
			return text
		}
	}
	return ""
}

// beginning returns the beginning of the unit's text, read without a partner. It returns "" if that reading is in doubt
// or would take long.
func (u *Unit) beginning() string {
	const small = 1 << 20
	if e := u.editionOfFolder(); e != nil {
		return e.Reading()
	}
	if u.tool == nil {
		return u.textOfFolder()
	}
	defer u.tool.use()()
	start, err := u.tool.detect(u.givenOptions())
	switch {
	case errors.Is(err, codec.ErrRawText):
		return peekText(u.Input.Files, u.File, u.reading().Encoding)
	case err != nil || !start.IsSure():
		return ""
	case start.Outliner() != nil:
		return tokensOf(start)
	case u.Input.Files.Size(u.File) > small:
		return ""
	}
	file, err := u.ReadPiece(nil)
	if err != nil {
		return ""
	}
	options := u.givenOptions()
	options.Name, options.Beside, options.Transient = file.Name, u.readBeside, true
	doc, err := codec.Read(alloc.String(file.Data), options)
	if err != nil || doc.LacksText() {
		return ""
	}
	if e := editionOf(doc); e != nil {
		return e.Reading()
	}
	return joinTexts(doc)
}

// tokensOf returns the first tokens of a file of lines.
func tokensOf(start *codec.Start) string {
	var b strings.Builder
	var l analysis.Line
	outline := start.Outliner()
	for _, line := range rows.FirstLines(start.Text) {
		l = analysis.Line{Forms: l.Forms[:0]}
		outline(line, &l)
		for _, form := range l.Forms {
			b.WriteString(form + " ")
		}
	}
	return b.String()
}

// beginningFor returns the beginning of the raw text for a document, or "". The texts may be nil.
func (t *RawTexts) beginningFor(document string) string {
	if t == nil || len(t.files) == 0 {
		return ""
	}
	name := t.files[0]
	for _, key := range keys(document) {
		if len(t.byName[key]) == 1 {
			name = t.byName[key][0]
		}
	}
	return peekText(t.Files, name, t.Encoding)
}

// peek returns up to size bytes of a file, ending with a whole character, or "" if the file cannot be read.
func peek(files *folder.Input, name string, size int) string {
	data, _ := files.Peek(name, int64(size))
	if len(data) == size {
		return string(wholeCharacters([]byte(data)))
	}
	return data
}

func peekText(files *folder.Input, name, encoding string) string {
	text, _, _ := spelling.Decode(peek(files, name, evidence.PartnerSize), encoding, "")
	return text
}
