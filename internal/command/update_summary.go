package command

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/spelling"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// This file sums up an update, and decides whether it may be published.

// Updated is what an update changed.
type Updated struct {
	Output string `json:"output"`
	// Documents counts those that the project has now. Each was replaced, added or left alone.
	Documents int `json:"documents"`
	Replaced  int `json:"replaced"` // A source or the text of these has changed.
	Added     int `json:"added"`
	LeftAlone int `json:"leftAlone"`
	Removed   int `json:"removed"`
	// Unpaired counts the replaced and added documents that only some sources have.
	Unpaired  int              `json:"unpaired"`
	Corrected int              `json:"corrected"` // These documents have another text.
	Sources   []*UpdatedSource `json:"sources"`
	// Regrouped says that some documents are cut, named or stored otherwise than before.
	Regrouped bool `json:"regrouped"`
	// Privileged names the privileged tokens, if they are others than before.
	Privileged string         `json:"privileged,omitempty"`
	Migrated   bool           `json:"migrated"`
	Lost       fault.Problems `json:"lost"` // by force

	merged    *Summary
	outOfDate fault.Problems
	apart     fault.Tally
}

// The ways in which a source takes part in an update.
const (
	SourceKept     = "kept"
	SourceReplaced = "replaced"
	SourceAdded    = "added"
	SourceDropped  = "dropped"
	SourceDerived  = "derived"
)

// An UpdatedSource says what an update did to one source. Its counts are of documents.
type UpdatedSource struct {
	Label    string `json:"label"`
	Change   string `json:"change"`
	Replaced int    `json:"replaced"`
	Added    int    `json:"added"`
	Removed  int    `json:"removed"`
	// Rearranged says that documents which are as they were lie in another file now, or in another order.
	Rearranged bool `json:"rearranged,omitempty"`
	// OutOfDate counts those in which a derived source could not be made again.
	OutOfDate int `json:"outOfDate"`
	// Differences are those of the replaced documents, but for the Uncompared, whose two versions do not align.
	Differences *revise.Differences `json:"differences,omitempty"`
	Uncompared  int                 `json:"uncompared,omitempty"`
	// Read says how the source was read and placed, in the folders in which it or the text has changed.
	Read *SourceCount `json:"read,omitempty"`
	// Inherited is what the earlier merge was told of the source, and has been applied to the input too.
	Inherited spelling.Reading `json:"inherited,omitzero"`
	Spliced   []input.Splice   `json:"spliced,omitempty"`
}

func newUpdated(u *updating) *Updated {
	s := &Updated{
		Output: cmp.Or(u.Output, u.project.Path()), Migrated: u.project.Merged.Migrated, Lost: fault.Problems{},
		merged: new(Summary),
	}
	for _, label := range u.labels {
		change := SourceKept
		switch {
		case u.isNew(label):
			change = SourceAdded
		case u.inputFor(label) != nil:
			change = SourceReplaced
		case u.isDerived(label):
			change = SourceDerived
		}
		s.Sources = append(s.Sources, &UpdatedSource{Label: label, Change: change})
		s.merged.Sources = append(s.merged.Sources, SourceCount{Label: label, Columns: []string{}})
	}
	for _, label := range u.project.Labels() {
		if !slices.Contains(u.labels, label) {
			s.Sources = append(s.Sources, &UpdatedSource{Label: label, Change: SourceDropped})
		}
	}
	return s
}

func (s *Updated) source(label string) *UpdatedSource {
	if at := slices.IndexFunc(s.Sources, func(own *UpdatedSource) bool { return own.Label == label }); at >= 0 {
		return s.Sources[at]
	}
	return new(UpdatedSource)
}

func (s *UpdatedSource) noteCombination(given *input.Input, c *input.Combination) {
	s.Inherited, s.Spliced = given.Inherited, c.Spliced
	for _, file := range c.Files {
		var last input.Place
		for _, own := range file.Stretches {
			isMoved := own.Old.Path != own.Path || own.Old.Offset < last.Offset
			s.Rearranged = s.Rearranged || own.Change == input.Same && isMoved
			last = own.Old
		}
	}
}

// count adds a group of documents that has been merged.
func (p *pass) count(g *input.Group, r revised) {
	s, isMoved := p.summary, slices.Contains(r.corrected, true)
	place := p.project.Files.Place(g.Path)
	if f := p.lineage.earlier[g]; f != nil {
		place = f.unit.Place()
		// A document that only lacks the privileged source has had another's tokens all along, or now.
		isChosenAnew := p.Tokens != "" || !p.canChoose(f.manifest.Tokens)
		if f.manifest.Tokens != r.Privileged && isChosenAnew {
			s.Privileged = cmp.Or(s.Privileged, r.Privileged)
		}
	}
	p.lose(fault.Under(place, r.Losses)...)
	for _, warning := range r.OutOfDate {
		s.source(warning.Source).OutOfDate += g.Count()
		s.addOutOfDate(fault.Under(place, fault.Problems{warning})[0])
	}
	for _, label := range r.Derived {
		s.source(label).Replaced += g.Count()
	}
	for i, d := range p.lineage.groups[g] {
		p.countDocument(d, r.corrected[i])
	}
	for _, report := range r.Reports {
		if r.changed[report.Label] || isMoved {
			read := s.merged.source(report.Label)
			read.add(report)
			read.Tokens += report.Aligned.Exact + report.Aligned.Respelled + report.Aligned.Empty
		}
	}
}

// addOutOfDate keeps the first warning of each kind. The summary counts the documents.
func (s *Updated) addOutOfDate(warning fault.Problem) {
	isAlike := func(p fault.Problem) bool { return p.Source == warning.Source && p.Message == warning.Message }
	if !slices.ContainsFunc(s.outOfDate, isAlike) {
		s.outOfDate = append(s.outOfDate, warning)
	}
}

func (p *pass) countDocument(d *newDocument, corrected bool) {
	s := p.summary
	s.Documents++
	for label, change := range d.changes {
		if change == input.Replacing {
			s.source(label).Replaced++
		} else {
			s.source(label).Added++
		}
	}
	lost := slices.DeleteFunc(d.lost(), p.isDerived)
	for _, label := range lost {
		if p.drops(label) {
			s.source(label).Removed++
			continue
		}
		s.apart.Add(func() fault.Problem {
			return fault.InFile(p.project.Path(), "the document %q was together with the source %s, and does not pair "+
				"with it now", d.group.Names()[d.number], label).AsWarning()
		})
	}
	if corrected {
		s.Corrected++
	}
	switch {
	case d.ancestors == nil:
		s.Added++
	case len(d.changes) > 0 || len(lost) > 0 || corrected:
		s.Replaced++
	default:
		return
	}
	if len(d.labels) < len(p.labels)-len(p.derivations) {
		s.Unpaired++
	}
	if d.ancestors == nil && len(d.labels) == 1 && len(p.labels)-len(p.derivations) > 1 {
		p.Warn(fault.InFile(d.group.Units[0].Place(), "the document %q is new, and no other source has it",
			d.group.Names()[d.number]).AsWarning())
	}
}

// conclude completes the counts, and returns an error if the update may not be published.
func (p *pass) conclude() error {
	s := p.summary
	for _, f := range p.taken.folders {
		heir := p.lineage.heirs[f]
		s.Regrouped = s.Regrouped || !p.lineage.isGone(f) && (heir == nil || heir.Path != f.unit.Path)
		for _, old := range f.documents {
			if p.lineage.successors[old] != nil {
				continue
			}
			s.Removed++
			for _, label := range old.labels {
				s.source(label).Removed++
			}
		}
	}
	if p.isPartial {
		s.Documents += len(slices.DeleteFunc(p.staying(), func(u *input.Unit) bool { return !u.Document }))
	}
	s.LeftAlone = s.Documents - s.Replaced - s.Added
	for i, read := range s.merged.Sources {
		if read.Aligned != nil {
			s.source(read.Label).Read = &s.merged.Sources[i]
		}
	}
	if err := cmp.Or(p.checkLosses(), p.checkTexts(), s.merged.checkAligned(p.MinAligned)); err != nil {
		return err
	}
	p.WarnAll(slices.Concat(s.apart.Problems(), s.outOfDate))
	return nil
}

func (p *pass) checkLosses() error {
	if p.losses == nil {
		return nil
	}
	if !p.Force {
		return append(p.losses, fault.Problem{Message: "nothing was changed; to update the project all the same, and " +
			"lose what is named above, add --force"})
	}
	for _, loss := range p.losses {
		p.summary.Lost = append(p.summary.Lost, loss.AsWarning())
	}
	p.WarnAll(p.summary.Lost)
	return nil
}

// checkTexts reports the raw texts that are no document's.
func (p *pass) checkTexts() error {
	const shown = 3
	if p.Texts == nil {
		return nil
	}
	unused, anyUsed := p.Texts.Unused()
	if !anyUsed {
		return fmt.Errorf("%s has no text of a document of the project, by name or by wording", p.Texts.Files.Path)
	}
	if unused != nil {
		p.Warn(fault.InFile(p.Texts.Files.Path, "these texts have the name of no document, and are not used: %s",
			fault.List(unused, shown)).AsWarning())
	}
	return nil
}
