package command

import (
	"context"
	"path"
	"path/filepath"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/corpus/output"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/paula"
	"github.com/tokmerge/tokmerge/split"
)

// A SplitSource counts what was written of a source.
type SplitSource struct {
	Label string `json:"label"`
	Files int    `json:"files"`
}

// Split writes the sources with the given labels, or all, of a merged project.
func (r *Run) Split(ctx context.Context, in *input.Input, labels []string, to Target) ([]SplitSource, error) {
	if in.Merged == nil {
		return nil, fault.InFile(in.Path(), "%v; without one, split can only keep one tokenization, with --layer FILE",
			project.ErrNotMerged)
	}
	if in.Merged.Integrated {
		return nil, fault.Wrap(in.Path(), split.ErrIntegrated)
	}
	var written []SplitSource
	for _, label := range in.Labels() {
		if labels == nil || slices.Contains(labels, label) {
			written = append(written, SplitSource{Label: label})
		}
	}
	for _, label := range labels {
		if err := in.CheckLabel(label); err != nil {
			return nil, err
		}
	}
	for _, p := range in.MissingFolders() {
		r.Warn(p.AsWarning())
	}
	s := &splitting{labels: labels, joiner: joiner{ledger: ledger{}}}
	var err error
	s.rewriting, err = r.begin(in, to, output.Receipts{Format: "split"})
	if err != nil {
		return nil, err
	}
	defer s.out.Discard()
	defer s.joiner.close()
	files := map[string]int{}
	err = eachUnit(ctx, s.rewriting, func(u *input.Unit, doc *paula.Document) ([]SplitSource, fault.Problems, error) {
		return s.split(ctx, u, doc)
	}, func(counts []SplitSource) {
		for _, c := range counts {
			files[c.Label] += c.Files
		}
	})
	if err == nil {
		err = s.joiner.writeAll(ctx, s.out)
	}
	if err != nil {
		return nil, err
	}
	for _, p := range s.joiner.ledger.missing() {
		r.Warn(p.AsWarning())
	}
	for key := range s.joiner.ledger {
		files[key.label]++
	}
	for i, source := range written {
		written[i].Files = files[source.Label]
	}
	return written, s.out.Publish(ctx)
}

// A splitting is one run of the command split.
type splitting struct {
	*rewriting
	labels []string // or nil for all
	joiner joiner
}

func (s *splitting) split(
	ctx context.Context, u *input.Unit, doc *paula.Document,
) ([]SplitSource, fault.Problems, error) {
	manifest, err := project.ManifestOf(public.Stored(doc))
	if err != nil && !u.Document && !u.Folder.Merged {
		return nil, fault.Problems{{Warning: true, Message: "this folder belongs to no source, and is left out"}}, nil
	} else if err != nil {
		return nil, nil, err
	}
	wanted := slices.DeleteFunc(manifest.Labels(), func(label string) bool {
		return s.labels != nil && !slices.Contains(s.labels, label)
	})
	if len(wanted) == 0 && s.labels != nil {
		return nil, nil, nil
	}
	result, err := split.Sources(doc, wanted...)
	if err != nil {
		return nil, nil, err
	}
	counts := make([]SplitSource, len(result.Sources))
	return counts, public.Internal(result.Warnings), parallel.Try(len(counts), func(i int) error {
		source := result.Sources[i]
		own, err := s.joiner.take(s.out, manifest.Source(source.Label), public.Stored(source.Document))
		if err != nil {
			return batch.Fatal(err)
		}
		counts[i] = SplitSource{source.Label, len(own.Entries())}
		return s.write(ctx, source.Label, source.Path, public.Document(own))
	})
}

// A Loss counts what splitting by a layer removed from the files of one name.
type Loss struct {
	Layer   string `json:"layer"`
	Removed int    `json:"removed"`
	Of      int    `json:"of"`
}

// SplitLayer writes an input with one layer as its only tokens. Since the files of a corpus are
// often named for their documents, layer may be a pattern with "*".
func (r *Run) SplitLayer(ctx context.Context, in *input.Input, layer string, to Target) ([]Loss, error) {
	losses := []Loss{}
	index := map[string]int{}
	kind := output.Receipts{Format: "split-layer"}
	err := rewrite(ctx, r, in, to, kind, func(u *input.Unit, doc *paula.Document) (_ *paula.Document,
		lost []split.Loss, _ fault.Problems, err error) {
		if u.Document {
			doc, lost, err = split.Layer(doc, matching(doc, layer), r.Unit)
		} else {
			spelled := public.Stored(doc)
			doc = public.Document(standoff.NewDocument(slices.Clone(spelled.Layers()),
				slices.DeleteFunc(slices.Clone(spelled.Files()), func(f standoff.File) bool {
					return f.Name == project.ManifestName
				})))
		}
		return doc, lost, nil, err
	}, func(lost []split.Loss) {
		for _, l := range lost {
			if _, seen := index[l.Layer]; !seen {
				index[l.Layer] = len(losses)
				losses = append(losses, Loss{Layer: l.Layer})
			}
			losses[index[l.Layer]].Removed += l.Removed
			losses[index[l.Layer]].Of += l.Of
		}
	})
	return losses, err
}

// matching returns the one file that a pattern or path means, or else the pattern.
func matching(doc *paula.Document, pattern string) string {
	pattern = filepath.Base(pattern)
	names := slices.DeleteFunc(doc.Files(), func(name string) bool {
		ok, _ := path.Match(pattern, name)
		return !ok
	})
	if len(names) == 1 {
		return names[0]
	}
	return pattern
}
