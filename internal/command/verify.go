package command

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/batch"
	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/input"
	"github.com/tokmerge/tokmerge/internal/project"
	"github.com/tokmerge/tokmerge/internal/public"
	"github.com/tokmerge/tokmerge/internal/standoff"
	"github.com/tokmerge/tokmerge/paula"
	"github.com/tokmerge/tokmerge/split"
)

// A Verdict is the result of verifying a project.
type Verdict struct {
	OK          bool            `json:"ok"`
	Sources     []SourceVerdict `json:"sources"`
	Differences fault.Problems  `json:"differences"`
}

// A SourceVerdict is what was shown of one source.
type SourceVerdict struct {
	Label   string `json:"label"`
	OK      bool   `json:"ok"`
	Files   int    `json:"files"`
	Same    string `json:"same"`    // "bytes", or "annotations" if that is all that any of its files allows
	Against string `json:"against"` // "input" or "manifest"
}

// An original is an input that a source is compared with.
type original struct {
	*input.Input
	byPath map[string]*input.Unit // by folder, or by a tool's file without ".gz"
	only   *input.Unit            // its document, if it has just one
}

type verified struct {
	proofs []split.Proof
	used   []*input.Unit
}

// Verify splits a project in memory, and compares each source with the input of its label, if
// there is one, or else with the manifest.
func (r *Run) Verify(ctx context.Context, merged *input.Input, inputs input.Inputs) (*Verdict, error) {
	if err := merged.RequireMerged(); err != nil {
		return nil, err
	}
	originals, err := matchOriginals(merged.Labels(), inputs)
	if err != nil {
		return nil, err
	}
	v := &Verdict{Differences: append(fault.Problems{}, merged.MissingFolders()...)}
	for _, label := range merged.Labels() {
		v.Sources = append(v.Sources, SourceVerdict{Label: label, OK: true, Same: "bytes", Against: "manifest"})
		if originals[label] != nil {
			v.Sources[len(v.Sources)-1].Against = "input"
		}
	}
	used := map[*input.Unit]bool{}
	units := slices.DeleteFunc(slices.Clone(merged.Units), func(u *input.Unit) bool { return !u.Document && !u.Folder.Merged })
	err = batch.Each(ctx, r.Pool, units, func(u *input.Unit) (verified, fault.Problems, error) {
		result, err := verifyUnit(u, originals)
		return result, nil, err
	}, func(_ *input.Unit, result verified) error {
		for _, u := range result.used {
			used[u] = true
		}
		for _, proof := range result.proofs {
			v.add(proof)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, label := range merged.Labels() {
		if o := originals[label]; o != nil {
			for _, u := range o.Units {
				if !used[u] {
					v.add(split.Proof{Label: label, Bytes: true, Differences: paula.Problems{{
						Source: label, File: u.Place(), Message: "this is not in the merged project",
					}}})
				}
			}
		}
	}
	v.OK = len(v.Differences) == 0
	return v, nil
}

func (v *Verdict) add(proof split.Proof) {
	v.Differences = append(v.Differences, public.Internal(proof.Differences)...)
	if i := slices.IndexFunc(v.Sources, func(s SourceVerdict) bool { return s.Label == proof.Label }); i >= 0 {
		s := &v.Sources[i]
		if s.Files, s.OK = s.Files+proof.Files, s.OK && len(proof.Differences) == 0; !proof.Bytes {
			s.Same = "annotations"
		}
	}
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
			return nil, fmt.Errorf("%s is not one of the sources, which are %s; say which it is with LABEL=%[1]s", in.Path(), strings.Join(labels, ", "))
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

func verifyUnit(u *input.Unit, originals map[string]*original) (result verified, err error) {
	doc, err := u.Read()
	if err != nil {
		return result, err
	}
	manifest, err := project.ManifestOf(doc)
	if err != nil {
		return result, u.Locate(err)
	}
	var given []split.Source
	for i := range manifest.Sources {
		source := &manifest.Sources[i]
		if o := originals[source.Label]; o != nil {
			files, used, err := o.filesOf(source, u.Document)
			if err != nil {
				return result, err
			}
			given = append(given, split.Source{Label: source.Label, Document: (*paula.Document)(standoff.NewDocument(nil, files))})
			result.used = append(result.used, used...)
		}
	}
	if result.proofs, err = split.Verify((*paula.Document)(doc), given...); err != nil {
		return result, u.Locate(err)
	}
	for i, proof := range result.proofs {
		result.proofs[i].Differences = public.Problems(fault.Under(manifest.Sources[i].Path, public.Internal(proof.Differences)))
	}
	return result, nil
}

// filesOf returns the original's files that a source in one folder was made from.
func (o *original) filesOf(source *project.Source, document bool) (files []standoff.File, used []*input.Unit, err error) {
	u := o.byPath[source.Path]
	if source.Import != nil {
		u = o.byPath["file "+path.Join(source.Path, strings.TrimSuffix(source.Import.Name, ".gz"))]
	}
	if (u == nil || !u.Document) && document {
		u = o.only
	}
	if u != nil {
		if files, err = u.RawFiles(false); err != nil {
			return nil, nil, err
		}
		if used = append(used, u); u.File != "" && source.Import != nil {
			files[0].Name = source.Import.Name
			if text := source.Import.Text; text != nil {
				data, err := o.Files.ReadBeside(u.File, codec.TextName(path.Base(strings.TrimSuffix(u.File, ".gz"))))
				if err != nil {
					return nil, nil, err
				}
				files = append(files, standoff.File{Name: text.Name, Data: data})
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
			files, used = append(files, more...), append(used, stray)
		}
	}
	return files, used, nil
}
