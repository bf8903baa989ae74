package export

import (
	"errors"

	"github.com/tokmerge/tokmerge/internal/codec/edition"
	"github.com/tokmerge/tokmerge/internal/graph"
)

// writeReading writes the reading text of the source that the user chose, or else of the document's edition.
func writeReading(job *Job) (*Result, error) {
	source := edition.First(job.Graph)
	if job.Options.Source != "" {
		source = job.Graph.Source(job.Options.Source)
	}
	e := edition.Of(job.Graph, source)
	switch {
	case e == nil && job.InCorpus && source == nil:
		return &Result{Moved: graph.Omitted{"documents left out, which have no edition": 1}}, nil
	case e == nil:
		return nil, job.locate(errors.New("there is no inline XML to make a reading text of; " +
			"--to text writes the text as it is"))
	}
	result := &Result{Data: []byte(e.Reading() + "\n")}
	if edition.IsReworded(job.Graph, source) {
		result.Moved = graph.Omitted{"documents read in the words of another source, which gave the shared text": 1}
	}
	return result, nil
}
