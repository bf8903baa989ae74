package input

import (
	"unicode/utf8"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/codec/tagged"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
)

// This file has the files of a source read as the user once said, each in its own way.

// reading returns what the user said of a tool's file.
func (u *Unit) reading() spelling.Reading {
	if reading, known := u.Input.Readings[u.File]; known {
		return reading
	}
	return u.Input.Options.Given()
}

// givenOptions returns the options of the unit's input, with what the user said of its file.
func (u *Unit) givenOptions() codec.Options {
	options := u.Input.Options
	options.SetGiven(u.reading())
	return options
}

// ReadAsTagged has a text without labels read as one with inline labels, as the other files of its source are.
func (in *Input) ReadAsTagged(record *spelling.Record) {
	if record != nil && record.Format == tagged.Name {
		in.Options.AmongTagged = func() bool { return true }
	}
}

// Inherit has each file of an input read like an earlier one of its source, unless the user says otherwise or the file
// plainly is of another kind. earlier returns the record of that file, or nil.
func (in *Input) Inherit(earlier func(*Unit) *spelling.Record) {
	said, inherited := in.Options.Given(), spelling.Reading{}
	in.Readings = map[string]spelling.Reading{}
	for _, u := range in.Documents() {
		record := earlier(u)
		if u.tool == nil || record == nil {
			continue
		}
		in.ReadAsTagged(record)
		if record.Given.IsZero() {
			continue
		}
		reading := said
		if said.Encoding == "" && !isPlainlyUnicode(peek(in.Files, u.File, codec.StartSize)) {
			reading.Encoding, inherited.Encoding = record.Given.Encoding, record.Given.Encoding
		}
		in.Readings[u.File] = reading
		if said.Format == "" && said.Columns == nil && said.Offsets == "" && !u.isPlainlyNot(record.Format) {
			inherited = spelling.Reading{
				Format: record.Given.Format, Columns: record.Given.Columns, Offsets: record.Given.Offsets,
				Encoding: inherited.Encoding,
			}
			reading.Format, reading.Columns, reading.Offsets = inherited.Format, inherited.Columns, inherited.Offsets
		}
		in.Readings[u.File] = reading
	}
	in.forgetDetections()
	in.Inherited = inherited
}

func isPlainlyUnicode(start string) bool {
	return isMarkedAsUTF16(start) || utf8.ValidString(start) && utf8.RuneCountInString(start) < len(start)
}

// isPlainlyNot reports whether the syntax of a file shows it to be of another format.
func (u *Unit) isPlainlyNot(format string) bool {
	defer u.tool.use()()
	start, err := u.tool.detect(u.givenOptions())
	return err == nil && start.Format != format && codec.HasSyntax(start.Format)
}

// forgetDetections has the files looked at again, since what is said of them has changed.
func (in *Input) forgetDetections() {
	for _, f := range in.opened {
		f.detecting.Lock()
		f.start, f.startErr, f.format = nil, nil, nil
		f.detecting.Unlock()
	}
}
