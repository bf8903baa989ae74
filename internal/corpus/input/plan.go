package input

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// Documents says what a document is, where a tool's file may hold several. The zero value is "auto".
type Documents struct {
	Files  bool // Each file is one document.
	Marked bool // Each document that a file marks stands alone.
	Part   int  // If it is not 0, a longer document is cut into parts of about this many tokens.
	Auto   bool // The user asks for auto, which is otherwise only the default.
}

// IsSet reports whether the user has chosen a mode.
func (d Documents) IsSet() bool { return d != Documents{} }

// ParseDocuments reads "auto", "file", "marked" or a number.
func ParseDocuments(mode string) (Documents, error) {
	n, err := strconv.Atoi(mode)
	switch {
	case mode == "auto" || mode == "":
		return Documents{Auto: mode != ""}, nil
	case mode == "file":
		return Documents{Files: true}, nil
	case mode == "marked":
		return Documents{Marked: true}, nil
	case err == nil && n > 0:
		return Documents{Marked: true, Part: n}, nil
	}
	return Documents{}, fmt.Errorf("unknown --documents %q; there are auto, file, marked, and a number of tokens", mode)
}

// String is the inverse of ParseDocuments, and returns "" for auto.
func (d Documents) String() string {
	switch {
	case d.Part > 0:
		return strconv.Itoa(d.Part)
	case d.Marked:
		return "marked"
	case d.Files:
		return "file"
	}
	return ""
}

// A Planner decides what the documents of some inputs are, and which of them have the same text.
type Planner struct {
	Documents
	Inputs Inputs
	Texts  *RawTexts // It may be nil.
	Pool   *batch.Pool
	// Transient says that no project will be written, so that nobody needs a folder for each document.
	Transient bool
	// Partial says that the inputs have only some documents of a corpus.
	Partial bool
	// ByTextAlone pairs documents with the same text whatever their names, and no others just for being the only ones.
	ByTextAlone bool
	// KeepBundles has documents stored alone or together as they are in a project that gives only its texts.
	KeepBundles bool

	allowsRepeatedIDs bool
	documents         [][]*document // There is a list for each input.
	rows              []*row
	taken             takenPaths
	strangers         map[*Unit]bool // See findStrangers.
}

// A Plan lists the folders of a merged project in order. The root comes first.
type Plan struct {
	Groups  []*Group
	Parts   bool // Some documents are cut into parts.
	Unnamed bool // Some source does not name its documents.
}

// Plan cuts and pairs the documents. The units of the inputs are then those of the groups.
func (p *Planner) Plan(ctx context.Context) (*Plan, error) {
	steps := []func(context.Context) error{p.list, p.cutMarked, p.pair, p.cutLikeProject, p.cutLong, p.cutText}
	for _, step := range steps {
		if err := cmp.Or(step(ctx), ctx.Err()); err != nil {
			return nil, err
		}
	}
	if err := p.checkPaired(); err != nil {
		return nil, err
	}
	plan := &Plan{
		Parts: slices.ContainsFunc(p.rows, func(r *row) bool { return r.isPart }) ||
			slices.ContainsFunc(p.Inputs, (*Input).hasParts),
		Unnamed: len(p.rows) > 1 && !p.allNamed() || slices.ContainsFunc(p.sources(), (*Input).hasUnnamed),
	}
	groups, err := p.groups()
	if err != nil {
		return nil, err
	}
	plan.Groups, err = addFolders(groups, p.sources())
	return plan, err
}

// sources returns the inputs that have analyses.
func (p *Planner) sources() Inputs {
	return slices.DeleteFunc(slices.Clone(p.Inputs), func(in *Input) bool { return in.TextOnly })
}

// list finds the documents of each input. For now, each tool's file counts as one.
func (p *Planner) list(context.Context) error {
	p.rows, p.taken = nil, takenPaths{}
	p.documents = make([][]*document, len(p.Inputs))
	toPair := len(p.Inputs) > 1 || p.Marked || p.Texts != nil
	for i, in := range p.Inputs {
		in.Options.Transient = p.Transient
		documents, err := in.list(toPair)
		if err != nil {
			return err
		}
		if toPair && in.hasParts() && !slices.ContainsFunc(p.Inputs, (*Input).namesParts) {
			documents = joinParts(documents)
		}
		if toPair && in.Merged != nil {
			in.restoreOrder(documents)
		}
		p.documents[i] = documents
	}
	return nil
}

// cutMarked cuts files at their marks where that is asked for, or needed.
func (p *Planner) cutMarked(ctx context.Context) error {
	if p.Files {
		return nil
	}
	rows := p.rowsByName()
	// lacks[a][b] says that input a has a document for which no name finds a partner in input b.
	lacks := make([][]bool, len(p.Inputs))
	for a := range lacks {
		lacks[a] = make([]bool, len(p.Inputs))
		for b := range lacks {
			lacks[a][b] = slices.ContainsFunc(rows, func(r *row) bool { return r.has(a) && !r.has(b) })
		}
	}
	pieces := make([]map[*document][]*document, len(rows))
	err := parallel.Try(len(rows), func(i int) (err error) {
		pieces[i], err = p.cutRow(ctx, rows[i], seeksPartner(rows[i], lacks))
		return err
	})
	if err != nil {
		return err
	}
	cut := map[*document][]*document{}
	for _, own := range pieces {
		maps.Copy(cut, own)
	}
	for i, files := range p.documents {
		var documents []*document
		for _, file := range files {
			if cut[file] == nil {
				documents = append(documents, file)
			}
			documents = append(documents, cut[file]...)
		}
		p.documents[i] = documents
	}
	return nil
}

// seeksPartner reports whether an input that a row lacks has a document which could be its partner.
func seeksPartner(r *row, lacks [][]bool) bool {
	for a := range lacks {
		for b := range lacks {
			if r.has(a) && !r.has(b) && lacks[b][a] {
				return true
			}
		}
	}
	return false
}

// cutRow returns the marked documents of those files of a row that are to be cut.
func (p *Planner) cutRow(ctx context.Context, r *row, seeksPartner bool) (map[*document][]*document, error) {
	var files []*document
	for d := range r.sources {
		if d.unit.tool != nil {
			files = append(files, d)
		}
	}
	needed := p.Marked || seeksPartner || r.isTooLarge()
	if !needed && len(files) < 2 {
		return nil, nil
	}
	marked := make([][]*document, len(files))
	err := parallel.Try(len(files), func(i int) (err error) {
		marked[i], err = files[i].unit.tool.marked(ctx)
		return err
	})
	if err != nil {
		return nil, err
	}
	if !needed && !listsAreDocuments(marked) {
		for i := range marked {
			if areLists(marked[i]) {
				marked[i] = nil
			}
		}
		whole, err := isOneText(ctx, files, marked)
		// Bundles spare the memory that a large file of short documents would take as one.
		savesMemory := r.isLarge() && slices.ContainsFunc(marked, areShort)
		if err != nil || whole && !savesMemory {
			return nil, err
		}
	}
	pieces := map[*document][]*document{}
	for i, file := range files {
		pieces[file] = marked[i]
		if marked[i] != nil {
			file.unit.tool.isCut.Store(true)
		}
	}
	if p.allowsRepeatedIDs {
		return pieces, nil
	}
	return pieces, parallel.Try(len(files), func(i int) error { return checkIDs(marked[i]) })
}

// isOneText reports whether files have the same text in the same order, wherever they mark documents. marked has the
// documents of each file, or nil for a file without marks.
func isOneText(ctx context.Context, files []*document, marked [][]*document) (bool, error) {
	first := slices.IndexFunc(marked, func(documents []*document) bool { return documents != nil })
	if first < 0 {
		return true, nil
	}
	for _, file := range files {
		defer file.unit.tool.use()()
	}
	rows := make([]*row, len(marked[first]))
	for i, d := range marked[first] {
		rows[i] = &row{lead: d}
	}
	for i, documents := range marked {
		switch {
		case i == first:
		case documents != nil:
			if !pairWithRows(ctx, rows, documents, true).OneText() {
				return false, nil
			}
		case files[i].unit.tool.byLines():
			if inStep, err := keepsInStep(ctx, files[i], rows, areShort(marked[first])); !inStep {
				return false, err
			}
		}
	}
	return true, nil
}

// cutText cuts the raw text where the documents end, if it is a single file.
func (p *Planner) cutText(ctx context.Context) error {
	if p.Texts == nil || len(p.Texts.files) != 1 || p.isAlone() || !p.isTextOfSeveral() {
		return nil
	}
	warnings, err := p.Texts.cutAlong(ctx, p.rows)
	p.Pool.WarnAll(warnings)
	return err
}

// isTextOfSeveral reports whether the only raw text is to be searched for the documents.
func (p *Planner) isTextOfSeveral() bool {
	if p.Texts.optional {
		return !slices.ContainsFunc(p.rows, func(r *row) bool { return p.Texts.named(r) != "" })
	}
	return slices.ContainsFunc(p.rows, func(r *row) bool { return r.lead.isPiece() || r.lead.unit.Folder.Merged })
}

// isAlone reports whether the project has only one document.
func (p *Planner) isAlone() bool { return len(p.rows) == 1 && !p.Partial }
