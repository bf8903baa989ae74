package command

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/aql/matches"
	"github.com/tokmerge/tokmerge/internal/corpus/batch"
	"github.com/tokmerge/tokmerge/internal/corpus/input"
	"github.com/tokmerge/tokmerge/internal/derive"
	"github.com/tokmerge/tokmerge/internal/revise"
	"github.com/tokmerge/tokmerge/internal/store/graph"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/syntax/charset"
)

// DeriveOptions say what the new source is made of: votes, or a copy of a source with rules, or a table.
type DeriveOptions struct {
	Label    string
	Votes    []string
	From     string
	Rules    string // the path of a file
	Table    string
	Encoding string // of those files
	Literal  bool   // every change in the table is an edit, and none a spreadsheet's
}

// Derived is what the command derive made.
type Derived struct {
	*Summary
	Label string           `json:"label"`
	Votes []derive.Turnout `json:"votes,omitempty"`
	Rules []RuleCount      `json:"rules,omitempty"`
	Table *derive.Edits    `json:"table,omitempty"`
	Notes analysis.Omitted `json:"notes"`
}

// A RuleCount says how often a rule applied.
type RuleCount struct {
	Line    int `json:"line"`
	Applied int `json:"applied"`
}

// A deriving is one run of the command.
type deriving struct {
	*Run
	DeriveOptions
	in      *input.Input
	corpora corpora
	recipe  project.Recipe // without its basis
	method  *derive.Method
	sheet   *matches.Sheet
	rows    map[string][]*matches.Row // by the name of their document
	edited  map[int]bool              // the columns of the sheet

	mutex  sync.Mutex // guards the rest
	result Derived
	tally  *derive.Tally
}

// Derive writes a merged project anew, with one more source.
func (r *Run) Derive(ctx context.Context, in *input.Input, options DeriveOptions, to Target) (*Derived, error) {
	d := &deriving{Run: r, DeriveOptions: options, in: in}
	d.result = Derived{Label: d.Label, Notes: analysis.Omitted{}}
	if err := cmp.Or(in.RequireMerged(), project.CheckLabel(d.Label), in.CheckLabel(d.From)); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(in.Labels(), func(label string) bool { return strings.EqualFold(label, d.Label) }) {
		return nil, fmt.Errorf("the project has a source %s already; choose another label with --as, or "+
			"remove that source with tokmerge update --drop %[1]s", d.Label)
	}
	if err := cmp.Or(d.readMethod(), d.readTable(ctx)); err != nil {
		return nil, err
	}
	d.corpora = r.corporaOf(in)
	addition := &Addition{Label: d.Label, Check: d.checkNames, Reads: []string{d.Rules, d.Table}}
	addition.Make = func(u *input.Unit, doc *standoff.Document) (*standoff.Document, *project.Recipe, error) {
		return d.derive(ctx, u, doc)
	}
	var err error
	d.result.Summary, err = r.Merge(ctx, input.Inputs{in}, MergeOptions{
		Output: to.Path, Force: to.Force, Addition: addition,
	})
	d.result.Votes = d.tally.Turnouts
	for i, rule := range d.method.Rules {
		d.result.Rules = append(d.result.Rules, RuleCount{Line: rule.Line, Applied: d.tally.Applied[i]})
	}
	return &d.result, err
}

// readText reads a file that a person or a spreadsheet has saved.
func (d *deriving) readText(name string) (string, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return "", fault.Wrap(name, errors.Unwrap(err))
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xD0\xCF\x11\xE0")) {
		return "", fault.InFile(name, "this is a workbook; save it as CSV or as text with tabs")
	}
	text, _, err := charset.Decode(string(data), d.Encoding)
	if err != nil {
		p := fault.From(err)[0]
		p.Message += "; name the file's encoding with --encoding, such as windows-1252"
		return "", under(name, p)
	}
	return charset.WithLF(text), nil
}

func under(name string, err error) error { return fault.Under(name, fault.From(err)).Err() }

// readMethod reads the votes or the rules.
func (d *deriving) readMethod() (err error) {
	d.recipe = project.Recipe{Votes: d.Votes, From: d.From, Table: d.Table != ""}
	if d.Rules != "" {
		d.recipe.Rules, err = d.readText(d.Rules)
		if err != nil {
			return err
		}
		if d.recipe.Rules == "" {
			_, err = derive.ParseRules("")
			return d.inRules(err)
		}
	}
	d.method, err = derive.ParseMethod(&d.recipe, d.in.Labels())
	if err != nil {
		return d.inRules(err)
	}
	d.tally = d.method.NewTally()
	return nil
}

// inRules names the file of rules in an error, if the method has one.
func (d *deriving) inRules(err error) error {
	if d.Rules == "" {
		return err
	}
	return under(d.Rules, err)
}

func (d *deriving) readTable(ctx context.Context) error {
	if d.Table == "" {
		return nil
	}
	text, err := d.readText(d.Table)
	if err != nil {
		return err
	}
	d.sheet, err = matches.Read(text)
	if err != nil {
		return under(d.Table, err)
	}
	if err := d.assignRows(); err != nil {
		return err
	}
	d.sheet.Literal = d.Literal
	return d.compareTable(ctx)
}

// compareTable finds the columns that were edited, and warns of the changes that are not taken for edits.
func (d *deriving) compareTable(ctx context.Context) error {
	d.edited = map[int]bool{}
	var guesses fault.Problems
	err := Graphs(ctx, d.quiet(), d.in, func(g *graph.Graph) (derive.Differences, error) {
		differences, err := derive.Compare(g, d.sheet, d.rows[g.Document])
		return differences, under(d.Table, err)
	}, func(_ string, differences derive.Differences) error {
		maps.Copy(d.edited, differences.Edited)
		guesses = append(guesses, differences.Guesses...)
		return nil
	})
	if err != nil {
		return err
	}
	slices.SortStableFunc(guesses, func(a, b fault.Problem) int { return a.Line - b.Line })
	d.WarnAll(fault.Under(d.Table, guesses))
	if len(d.edited) == 0 {
		return fault.InFile(d.Table, "no value in this table is new or changed, so there is nothing to derive")
	}
	var lines []int
	for _, p := range guesses {
		lines = append(lines, p.Line)
	}
	d.result.Table = &derive.Edits{Recast: len(guesses), RecastLines: slices.Compact(lines)}
	return nil
}

// assignRows finds the document of each row. A project of one document may have been renamed.
func (d *deriving) assignRows() error {
	names, err := d.in.Names()
	if err != nil {
		return err
	}
	meant := map[string]string{}
	for _, name := range names {
		meant[name] = name
	}
	d.rows = map[string][]*matches.Row{}
	for i := range d.sheet.Rows {
		row := &d.sheet.Rows[i]
		if meant[row.Document] == "" {
			like := slices.DeleteFunc(slices.Clone(names), func(name string) bool {
				return len(names) > 1 && !matches.Recast(name, row.Document)
			})
			if len(like) != 1 {
				return under(d.Table, fault.AtLine(row.Line, "the project has no document %q", row.Document))
			}
			meant[row.Document] = like[0]
		}
		name := meant[row.Document]
		d.rows[name] = append(d.rows[name], row)
	}
	return nil
}

// derive returns the new source of a document or a bundle with its recipe, or nil if that lacks the source to copy.
func (d *deriving) derive(
	ctx context.Context, u *input.Unit, doc *standoff.Document,
) (*standoff.Document, *project.Recipe, error) {
	whole, err := graph.New(doc, graph.Plain{})
	if err != nil {
		return nil, nil, u.Locate(err)
	}
	var drafts []*derive.Draft
	for g := range d.corpora.documents(u.Path, u.Name(), whole) {
		draft, err := d.method.Begin(g)
		if err != nil {
			return nil, nil, u.Locate(err)
		}
		if rows := d.rows[g.Document]; draft == nil && rows != nil {
			return nil, nil, under(d.Table,
				fault.AtLine(rows[0].Line, "the document %s has no source %s", g.Document, d.From))
		}
		if draft == nil {
			continue
		}
		if err := d.fill(ctx, draft, g); err != nil {
			return nil, nil, batch.Fatal(err)
		}
		drafts = append(drafts, draft)
	}
	if drafts == nil {
		return nil, nil, nil
	}
	recipe, err := d.recipeFor(whole)
	return derive.Document(whole.Body, drafts...), recipe, u.Locate(err).Err()
}

// recipeFor returns the recipe with its basis in one folder. An integrated project is never updated, and needs none.
func (d *deriving) recipeFor(g *graph.Graph) (*project.Recipe, error) {
	earlier, err := revise.Open(g.Doc)
	if errors.Is(err, revise.ErrIntegrated) {
		return nil, nil //nolint:nilnil // There is nothing to record.
	} else if err != nil {
		return nil, err
	}
	recipe := d.recipe
	basis := derive.SourcesNamedIn(&recipe, d.in.Labels())
	if d.sheet != nil {
		basis = append(basis, d.sourcesOfRows(g)...)
	}
	recipe.Basis, err = earlier.Basis(basis)
	return &recipe, err
}

// sourcesOfRows returns the sources whose nodes the table names in a folder.
func (d *deriving) sourcesOfRows(g *graph.Graph) (labels []string) {
	rows := slices.Clone(d.rows[g.Document])
	for _, member := range g.Members() {
		rows = append(rows, d.rows[member.Name]...)
	}
	for file := range d.sheet.Files(rows) {
		label := cmp.Or(g.Manifest.Owner(file), g.Manifest.Tokens)
		if g.Manifest.Source(label) != nil {
			labels = append(labels, label)
		}
	}
	return labels
}

func (d *deriving) fill(ctx context.Context, draft *derive.Draft, g *graph.Graph) (err error) {
	tally := d.method.NewTally()
	if err := d.method.Fill(ctx, draft, tally); err != nil {
		return d.inRules(err)
	}
	var edits derive.Edits
	if d.sheet != nil {
		if edits, err = draft.Take(d.sheet, d.rows[g.Document], d.edited); err != nil {
			return under(d.Table, err)
		}
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.tally.Add(tally)
	if d.sheet != nil {
		d.result.Table.Add(edits)
	}
	d.result.Notes.Add(draft.Notes)
	return nil
}

func (d *deriving) checkNames() error { return d.inRules(d.method.CheckNames(d.tally, d.in.Labels())) }
