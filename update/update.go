// Package update replaces, adds and drops the sources of a merged document, and corrects its text.
//
// The result has the bytes that a fresh merge of the resulting sources would have, with the layers that a user added.
// It works on documents in memory, changes none of them, and touches no file.
package update

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/public"
	"github.com/tokmerge/tokmerge/merge"
	"github.com/tokmerge/tokmerge/paula"
)

// Changes are what an update does. With the zero value, it only derives sources again and migrates an older format.
type Changes struct {
	// Sources replace those with their labels, and the others are added.
	Sources []merge.Source
	// Drop has the labels of the sources to remove, with the cuts that only they made.
	Drop []string
	// Text is a corrected text to place all sources in. Each still splits back as it was given.
	Text string
	// Tokens chooses the privileged tokens, as in [merge.Options]. The default is the earlier choice.
	Tokens string
	// Align says how far the texts of Sources may differ from the shared one.
	Align merge.Alignment
	// Force lets the update go on where it would fail with [ErrLoss].
	Force bool
}

// A Result is an updated document, and what has changed in it.
type Result struct {
	Document *paula.Document
	Replaced []Difference
	// Derived has the labels of the derived sources that were made again, and OutOfDate those that could not be.
	Derived, OutOfDate []string
	Warnings           paula.Problems
}

// A Difference counts how a source differs from the one that it has replaced.
type Difference struct {
	Label      string
	Tokens     int // The old source lacks these, or spells them otherwise.
	TokensGone int // The new source lacks these.
	// Values counts those that are changed, new or gone: on the tokens that both have, and on all other nodes.
	Values int
}

var (
	// ErrLoss is the cause of the error for an edited source that would be replaced or dropped, and for an added layer
	// that points at what would go.
	ErrLoss error
	// ErrIntegrated is the cause of the error for a document that has been integrated.
	ErrIntegrated error
	// ErrPiece is the cause of the error for a bundle, and for a document whose sources were cut from larger files.
	ErrPiece = errors.New("this document has pieces of files whose other pieces are in the rest of its corpus; " +
		"update the whole corpus, with package cli")
)

// They are set here so that the reference shows no internal name.
func init() { ErrLoss, ErrIntegrated = revise.ErrLoss, revise.ErrIntegrated }

// Document updates a merged document. An error is a [paula.Problems].
func Document(ctx context.Context, merged *paula.Document, changes Changes) (*Result, error) {
	result, err := update(ctx, public.Stored(merged), changes)
	return result, public.Error(err)
}

// An updater is the state that the steps of an update hand on.
type updater struct {
	Changes
	earlier *revise.Earlier
	old     map[string]revise.Restored
	job     revise.Job
	losses  fault.Problems
}

func update(ctx context.Context, doc *standoff.Document, changes Changes) (*Result, error) {
	u := &updater{Changes: changes}
	if err := u.takeApart(doc); err != nil {
		return nil, err
	}
	if err := u.chooseSources(); err != nil {
		return nil, err
	}
	outcome, err := u.job.Run(ctx)
	if err != nil {
		return nil, err
	}
	u.losses = append(u.losses, outcome.Losses...)
	if u.losses != nil && !u.Force {
		return nil, u.losses
	}
	return u.result(outcome)
}

func (u *updater) takeApart(doc *standoff.Document) (err error) {
	u.earlier, err = revise.Open(doc)
	if err != nil {
		return err
	}
	manifest := u.earlier.Manifest
	if len(u.earlier.Texts) == 0 {
		return errors.New("this is a folder of a corpus, and no document; update the whole corpus, with package cli")
	}
	if slices.ContainsFunc(manifest.Sources, func(s project.Source) bool { return s.Import.IsCut() }) {
		return ErrPiece
	}
	restored, err := u.earlier.Restore(manifest.Labels()...)
	if err != nil {
		return err
	}
	u.losses = u.earlier.LostCuts()
	u.old = map[string]revise.Restored{}
	for _, r := range restored {
		u.old[r.Source.Label] = r
	}
	u.job = revise.Job{Earlier: u.earlier, Changed: map[string]bool{}, Force: u.Force, Amend: u.passOn}
	u.job.Options = merge.Options{Text: u.Text, Align: u.Align, Offsets: revise.ChosenUnit(manifest)}
	if u.Text == "" && u.earlier.TextIsGiven(restored) {
		u.job.Options.Text = u.earlier.Texts[0].Body
	}
	return nil
}

func (u *updater) chooseSources() (err error) {
	manifest := u.earlier.Manifest
	var given []string
	for _, s := range u.Sources {
		given = append(given, s.Label)
	}
	isDerived := func(label string) bool { return slices.Contains(manifest.DerivedLabels(), label) }
	u.job.Labels, err = revise.Labels(manifest.Labels(), u.Drop, given, isDerived)
	if err != nil {
		return err
	}
	for _, label := range slices.Concat(u.Drop, given) {
		if old, found := u.old[label]; found && old.Edited && !u.job.Changed[label] {
			u.losses = append(u.losses, old.LostEdits())
		}
		u.job.Changed[label] = true
	}
	for _, label := range u.job.Labels {
		if err := u.addSource(label, slices.Index(given, label)); err != nil {
			return err
		}
	}
	earlierChoice := revise.ChosenTokens(manifest)
	if manifest.Source(earlierChoice) != nil && !slices.Contains(u.job.Labels, earlierChoice) {
		earlierChoice = ""
	}
	u.job.Options.Tokens = cmp.Or(u.Tokens, earlierChoice)
	return nil
}

// addSource gives the job a source: the given one with some index, or else the one that the document has.
func (u *updater) addSource(label string, given int) error {
	old, existed := u.old[label]
	var doc *standoff.Document
	switch {
	case given >= 0:
		doc = public.Stored(u.Sources[given].Document)
		if _, err := project.ManifestOf(doc); !errors.Is(err, project.ErrNotMerged) {
			return fmt.Errorf("%s must be one analysis, and not itself merged", label)
		}
		if existed && doc.Path() == "" {
			doc = doc.WithPath(old.Source.Path)
		}
		if existed && old.HasOwnWords() {
			doc = doc.AllowedToDiffer()
		}
	case old.Source.Recipe != nil:
		u.job.Derivations = append(u.job.Derivations, revise.Derivation{Label: label, Recipe: old.Source.Recipe})
		u.job.Path = old.Source.Path
		return nil
	case old.Refusal != nil:
		return old.Refusal
	default:
		var err error
		if doc, err = u.earlier.Source(old); err != nil {
			return err
		}
	}
	u.job.Sources = append(u.job.Sources, merge.Source{Label: label, Document: public.Document(doc)})
	return nil
}

func (u *updater) passOn(source *project.Source) {
	if u.job.Changed[source.Label] {
		return
	}
	old := u.old[source.Label]
	revise.KeepDigestOfFile(source.Import, old.DigestOfFile())
	old.PassOn(source)
}

func (u *updater) result(outcome *revise.Outcome) (*Result, error) {
	doc, err := project.Amend(outcome.Doc.WithFiles(u.earlier.Foreign()...), func(m *project.Manifest) {
		m.Choices = u.earlier.Manifest.Choices
		m.Choices.InFolders = slices.DeleteFunc(m.Choices.InFolders, func(label string) bool {
			return u.job.Changed[label]
		})
	})
	if err != nil {
		return nil, err
	}
	r := &Result{Document: public.Document(doc), Derived: outcome.Derived, Warnings: outcome.Warnings}
	for _, warning := range outcome.OutOfDate {
		r.OutOfDate = append(r.OutOfDate, warning.Source)
	}
	for _, problem := range slices.Concat(u.losses, outcome.OutOfDate) {
		r.Warnings = append(r.Warnings, public.Problems(fault.Problems{problem.AsWarning()})...)
	}
	for _, s := range u.Sources {
		if _, existed := u.old[s.Label]; !existed {
			continue
		}
		d, err := u.compare(s, doc)
		if err != nil {
			r.Warnings = append(r.Warnings, paula.Problem{
				Source: s.Label, Warning: true, Message: "its two versions do not align, so they are not compared",
			})
		}
		r.Replaced = append(r.Replaced, Difference{s.Label, d.Tokens, d.TokensGone, d.Values})
	}
	return r, nil
}

// compare merges a source with the one that it replaces, on the text of the updated document.
func (u *updater) compare(s merge.Source, updated *standoff.Document) (d revise.Differences, _ error) {
	old, err := u.earlier.Source(u.old[s.Label])
	if err != nil {
		return d, err
	}
	both, err := merge.Merge([]merge.Source{
		{Label: revise.OldLabel, Document: public.Document(old)}, {Label: revise.NewLabel, Document: s.Document},
	}, merge.Options{
		Text: updated.Layer(project.TextNumber(0).Text()).Items().Text, Align: merge.Fuzzy,
		Offsets: u.job.Options.Offsets,
	})
	if err != nil {
		return d, err
	}
	g, err := graph.New(public.Stored(both.Document), graph.Plain{})
	if err != nil {
		return d, err
	}
	return revise.Compare(g), nil
}
