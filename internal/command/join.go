package command

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"io"
	"maps"
	"os"
	"path"
	"slices"
	"sync"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// A fileKey names a tool's file of a source.
type fileKey struct{ label, name string }

func keyOf(source *project.Source) fileKey {
	return fileKey{source.Label, path.Join(source.Path, source.Import.Name)}
}

// A ledger notes which pieces of the files that were cut have been seen.
type ledger map[fileKey]*pieceList

type pieceList struct {
	count   int
	inArray bool
	places  map[int]standoff.Span // by index: where a joiner keeps it
}

// punctuation returns what stands around the pieces in their file.
func (l *pieceList) punctuation() (before, between, after string) {
	if l.inArray {
		return "[\n", ",", "]\n"
	}
	return "", "", ""
}

// add notes the pieces of a source. places says where a joiner keeps each, and may be nil.
func (l ledger) add(source *project.Source, places []standoff.Span) {
	key, pieces := keyOf(source), source.Import.Places()
	if l[key] == nil {
		l[key] = &pieceList{count: pieces.Count, inArray: pieces.InArray, places: map[int]standoff.Span{}}
	}
	for i, index := range pieces.Indexes {
		var place standoff.Span
		if places != nil {
			place = places[i]
		}
		l[key].places[index] = place
	}
}

func (l ledger) keys() []fileKey {
	return slices.SortedFunc(maps.Keys(l), func(a, b fileKey) int {
		return cmp.Or(cmp.Compare(a.label, b.label), cmp.Compare(a.name, b.name))
	})
}

// missing names the files of which pieces were not seen.
func (l ledger) missing() fault.Problems {
	var problems fault.Problems
	for _, key := range l.keys() {
		if list := l[key]; len(list.places) != list.count {
			p := fault.InFile(key.name, "the project has only %d of the %d documents of this file", len(list.places),
				list.count)
			problems = append(problems, fault.Of(key.label, fault.Problems{p})...)
		}
	}
	return problems
}

// A joiner puts together the files that were cut. Their pieces come in any order, and wait on disk.
type joiner struct {
	mutex  sync.Mutex
	ledger ledger
	spool  *os.File
	size   int
}

// take keeps a source's piece of a file, and returns its other files.
func (j *joiner) take(out *output.Output, source *project.Source, doc *standoff.Document) (*standoff.Document, error) {
	if !source.Import.IsCut() {
		return doc, nil
	}
	files := slices.Clone(doc.Files())
	at := slices.IndexFunc(files, func(f standoff.File) bool { return f.Name == source.Import.Name })
	err := j.add(out, source, files[at].Data)
	return standoff.NewDocument(nil, slices.Delete(files, at, at+1)), err
}

func (j *joiner) add(out *output.Output, source *project.Source, data []byte) (err error) {
	pieces := [][]byte{data}
	if source.Import.Pieces != nil {
		pieces, err = codec.CutPieces(data, source.Import)
		if err != nil {
			return fault.Of(source.Label, fault.From(err))
		}
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.spool == nil {
		j.spool, err = out.Scratch()
		if err != nil {
			return err
		}
	}
	places := make([]standoff.Span, len(pieces))
	for i, piece := range pieces {
		places[i] = standoff.Span{Start: j.size, End: j.size + len(piece)}
		j.size += len(piece)
	}
	j.ledger.add(source, places)
	_, err = j.spool.Write(bytes.Join(pieces, nil))
	return err
}

func (j *joiner) close() {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.spool != nil {
		_ = j.spool.Close() // it is not kept
	}
}

func (j *joiner) writeAll(ctx context.Context, out *output.Output) error {
	for _, key := range j.ledger.keys() {
		name := path.Join(key.label, key.name)
		if err := out.MakeFolder(path.Dir(name)); err != nil {
			return err
		}
		if err := out.WriteFile(ctx, name, func(w io.Writer) error { return j.write(w, j.ledger[key]) }); err != nil {
			return err
		}
	}
	return nil
}

func (j *joiner) write(out io.Writer, list *pieceList) error {
	w := bufio.NewWriterSize(out, 64<<10)
	before, between, after := list.punctuation()
	for _, index := range slices.Sorted(maps.Keys(list.places)) {
		at := list.places[index]
		piece := io.NewSectionReader(j.spool, int64(at.Start), int64(at.End-at.Start))
		_, _ = w.WriteString(before) // it keeps its first error
		if _, err := w.ReadFrom(piece); err != nil {
			return err
		}
		before = between
	}
	_, _ = w.WriteString(after)
	return w.Flush()
}
