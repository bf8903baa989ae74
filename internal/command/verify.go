package command

import (
	"context"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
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

type verified struct {
	proofs []split.Proof
	pieces []*project.Source // those that are pieces of files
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
	used, pieces := map[*input.Unit]bool{}, ledger{}
	units := slices.DeleteFunc(slices.Clone(merged.Units), func(u *input.Unit) bool {
		return !u.Document && !u.Folder.Merged
	})
	err = batch.Each(ctx, r.Pool, units, func(u *input.Unit) (verified, fault.Problems, error) {
		result, err := verifyUnit(ctx, u, originals)
		return result, nil, err
	}, func(_ *input.Unit, result verified) error {
		for _, u := range result.used {
			used[u] = true
		}
		for _, source := range result.pieces {
			pieces.add(source, nil)
		}
		for _, proof := range result.proofs {
			v.add(proof)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, key := range pieces.keys() {
		v.add(split.Proof{Label: key.label, Files: 1, Bytes: true})
	}
	for _, p := range pieces.missing() {
		v.add(split.Proof{Label: p.Source, Bytes: true, Differences: public.Problems(fault.Problems{p})})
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
		s.Files += proof.Files
		s.OK = s.OK && len(proof.Differences) == 0
		if !proof.Bytes {
			s.Same = "annotations"
		}
	}
}

func verifyUnit(ctx context.Context, u *input.Unit, originals map[string]*original) (result verified, err error) {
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
			files, used, err := o.filesOf(ctx, source, u.Document)
			if err != nil {
				return result, err
			}
			given = append(given, split.Source{
				Label: source.Label, Document: public.Document(standoff.NewDocument(nil, files)),
			})
			result.used = append(result.used, used...)
		}
	}
	result.proofs, err = split.Verify(public.Document(doc), given...)
	if err != nil {
		return result, u.Locate(err)
	}
	what := "the document"
	if u.IsBundle() {
		what = "its documents in"
	}
	for i, proof := range result.proofs {
		if source := &manifest.Sources[i]; source.Import.IsCut() {
			record := spelling.Record{
				Name:   source.Import.Name,
				Piece:  source.Import.Piece,
				Pieces: source.Import.Pieces,
			}
			result.pieces = append(result.pieces, &project.Source{
				Label: source.Label, Path: source.Path, Import: &record,
			})
			result.proofs[i].Files-- // the file counts once
			for k := range proof.Differences {
				proof.Differences[k].Message = "in " + what + " " + u.Name() + ", " + proof.Differences[k].Message
			}
		}
		result.proofs[i].Differences = public.Problems(fault.Under(manifest.Sources[i].Path,
			public.Internal(proof.Differences)))
	}
	return result, nil
}
