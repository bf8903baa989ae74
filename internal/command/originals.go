package command

import (
	"bytes"
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/limit"
)

// This file finds the inputs that verify compares with.

// An original is an input that a source is compared with.
type original struct {
	*input.Input
	byPath map[string]*input.Unit // by folder, or by a tool's file without ".gz"
	only   *input.Unit            // its document, if it has just one
}

// matchOriginals gives each input to the source of its label, or else to the source in its place.
func matchOriginals(labels []string, inputs input.Inputs) (map[string]*original, error) {
	originals := map[string]*original{}
	for i, in := range inputs {
		label := in.Options.Label
		if in.Merged != nil {
			return nil, fault.InFile(in.Path(), "this is itself merged; name the inputs that it was made from")
		}
		if !slices.Contains(labels, label) && len(inputs) == len(labels) && !in.Labelled {
			label = labels[i]
		}
		if !slices.Contains(labels, label) || originals[label] != nil {
			return nil, fmt.Errorf("%s is not one of the sources, which are %s; say which it is with LABEL=%[1]s",
				in.Path(), strings.Join(labels, ", "))
		}
		o := &original{Input: in, byPath: map[string]*input.Unit{}}
		for _, u := range in.Units {
			if u.File != "" {
				o.byPath["file "+strings.TrimSuffix(u.File, ".gz")] = u
			} else {
				o.byPath[u.Path] = u
			}
		}
		if documents := in.Documents(); len(documents) == 1 {
			o.only = documents[0]
		}
		originals[label] = o
	}
	return originals, nil
}

// filesOf returns the original's files that a source in one folder was made from.
func (o *original) filesOf(
	ctx context.Context, source *project.Source, document bool,
) (files []standoff.File, used []*input.Unit, err error) {
	u := o.byPath[source.Path]
	if source.Import != nil {
		u = o.byPath["file "+path.Join(source.Path, strings.TrimSuffix(source.Import.Name, ".gz"))]
	}
	if (u == nil || !u.Document) && document {
		u = o.only
	}
	if u != nil {
		files, err = readOriginal(ctx, u, source)
		if err != nil {
			return nil, nil, err
		}
		used = append(used, u)
		if u.File != "" && source.Import != nil {
			files[0].Name = source.Import.Name
			if text := source.Import.Text; text != nil {
				beside, err := u.BratText()
				if err != nil {
					return nil, nil, err
				}
				files = append(files, standoff.File{Name: text.Name, Data: beside.Data})
			}
		}
	}
	for _, f := range source.Files {
		if !path.IsAbs(f.Name) {
			continue
		}
		// It is from a folder that the merged corpus has no place for.
		stray := o.byPath[input.Parent(f.Name[1:])]
		for p := f.Name[1:]; stray == nil && p != ""; stray = o.byPath[p] {
			p = input.Parent(p)
		}
		if stray != nil && !stray.Document && !slices.Contains(used, stray) {
			more, err := stray.RawFiles(true)
			if err != nil {
				return nil, nil, err
			}
			files = append(files, more...)
			used = append(used, stray)
		}
	}
	return files, used, nil
}

// readOriginal returns the files of a unit, or of a tool's file the piece that a source was made of. The
// last piece takes in whatever the file has gained at its end.
func readOriginal(ctx context.Context, u *input.Unit, source *project.Source) ([]standoff.File, error) {
	if u.File == "" || !source.Import.IsCut() {
		return u.RawFiles(false)
	}
	pieces := source.Import.Places()
	if pieces.Sizes == nil {
		u.FindRecords(ctx, &pieces)
	}
	last := slices.Index(pieces.Indexes, pieces.Count-1)
	if last >= 0 && pieces.Sizes[last] > 0 {
		pieces.Sizes = slices.Clone(pieces.Sizes)
		pieces.Sizes[last] = limit.FileSize
	}
	file, all, err := u.ReadPieces(&pieces)
	if err != nil {
		return nil, err
	}
	if last >= 0 && pieces.InArray {
		all[last] = bytes.TrimSpace(bytes.TrimSuffix(bytes.TrimSpace(all[last]), []byte("]")))
	}
	file.Data = all[0]
	if source.Import.Pieces != nil {
		file.Data, _ = pieces.Join(all)
	}
	return []standoff.File{file}, nil
}
