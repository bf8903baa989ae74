package split

import (
	"sync"

	"github.com/tokmerge/tokmerge/internal/analysis"
	"github.com/tokmerge/tokmerge/internal/store/extract"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/restore"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
)

// A rebuilder makes one source of a project's layers.
type rebuilder struct {
	*project.Project
	source   *project.Source
	tokens   []project.Tokens
	carried  []*project.File         // the layers other than texts and tokens
	anchored []standoff.Tokenization // of layers
	layers   *standoff.Document      // the source as PAULA
	doc      *standoff.Document      // and as it came
	warnings fault.Problems
	unplaced fault.Problems   // the items that an edit has taken off the source's tokens and nodes
	omitted  analysis.Omitted // what the writer of a tool's file did not take

	// These find their results when they are first asked.
	edits         func() edits
	changedLayers func() []*standoff.Layer
}

func rebuild(p *project.Project, source *project.Source) (*rebuilder, error) {
	own, err := extract.Source(p, source)
	if err != nil {
		return nil, err
	}
	r := &rebuilder{
		Project: p, source: source, tokens: own.Tokens, carried: own.Carried, anchored: own.Anchored,
		layers: own.Layers, doc: own.Layers, warnings: own.Warnings, unplaced: own.Unplaced,
	}
	r.edits = sync.OnceValue(r.findEdits)
	r.changedLayers = sync.OnceValue(r.findChangedLayers)
	if source.Import != nil {
		err = r.restoreFile()
	}
	return r, err
}

func (r *rebuilder) warn(p fault.Problem) { r.warnings = append(r.warnings, p.AsWarning()) }

// restoreFile replaces the layers by the tool's file that they were made of.
func (r *rebuilder) restoreFile() (err error) {
	record := r.source.Import
	r.doc, r.omitted, err = restore.Files(r.layers, record)
	if err != nil {
		return fault.Of(r.source.Label, fault.From(err))
	}
	if d := record.Dropped; d != nil {
		r.warn(fault.Problem{
			Source: r.source.Label, File: record.Name, More: d.Count - 1,
			Message: "this comes back without " + d.First + ", which no layer holds",
		})
	}
	return nil
}
