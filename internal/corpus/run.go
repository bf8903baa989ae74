package corpus

import (
	"context"
	"errors"

	"github.com/tokmerge/tokmerge/internal/align"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/graph"
	"github.com/tokmerge/tokmerge/internal/load"
	"github.com/tokmerge/tokmerge/internal/standoff"
)

// A Run is what all commands have in common.
type Run struct {
	Jobs     int           // documents at a time
	Unit     standoff.Unit // of offsets, where a document does not tell
	Warn     func(fault.Problem)
	Progress func(done, total int)
}

func (r *Run) warn(problems fault.Problems) {
	for _, p := range problems {
		r.Warn(p)
	}
}

// ErrStop is the error with which a function that takes results ends a run early and well.
var ErrStop = errors.New("enough")

// stream does work on items, r.Jobs at a time, and hands the results to take in order, on the
// caller's goroutine. It returns at once when ctx ends, and leaves running work to finish unheard.
func stream[T, R any](ctx context.Context, r *Run, items []T, work func(T) R, take func(T, R) error) error {
	jobs := max(1, r.Jobs)
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	// A few results may wait for a slow one before them, so that the workers need not.
	results := make(chan chan R, 2*jobs)
	go func() {
		defer close(results)
		running := make(chan struct{}, jobs)
		for _, item := range items {
			result := make(chan R, 1)
			select {
			case results <- result:
			case <-ctx.Done():
				return
			}
			if running <- struct{}{}; ctx.Err() != nil {
				return
			}
			go func() {
				result <- work(item)
				<-running
			}()
		}
	}()
	done := 0
	for pending := range results {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case result := <-pending:
			if err := take(items[done], result); err != nil {
				return err
			}
		}
		done++
		r.Progress(done, len(items))
	}
	return ctx.Err()
}

// An outcome is the result of work on one unit.
type outcome[R any] struct {
	value    R
	warnings fault.Problems
	err      error
}

// each streams units through work. It reports the faults of all units together, and takes no more
// results after the first.
func each[R any](ctx context.Context, r *Run, units []*Unit, work func(*Unit) (R, fault.Problems, error), take func(*Unit, R) error) error {
	var faults fault.Problems
	err := stream(ctx, r, units, func(u *Unit) (o outcome[R]) {
		o.value, o.warnings, o.err = work(u)
		return o
	}, func(u *Unit, o outcome[R]) error {
		r.warn(o.warnings)
		if isFatal(o.err) {
			return o.err
		}
		if faults = append(faults, fault.From(o.err)...); faults != nil {
			return nil
		}
		return take(u, o.value)
	})
	if err != nil && !errors.Is(err, ErrStop) {
		return err
	}
	return faults.Err()
}

// A fatalError ends a run at once, where a fault of one document would not.
type fatalError struct{ error }

func (e fatalError) Unwrap() error { return e.error }

func fatal(err error) error {
	if err == nil {
		return nil
	}
	return fatalError{err}
}

func isFatal(err error) bool {
	_, ok := errors.AsType[fatalError](err)
	return ok
}

// read returns a unit as a document; a tool's file lies on its own text.
func (u *Unit) read() (doc *standoff.Document, format string, warnings fault.Problems, err error) {
	switch {
	case !u.Input.Tools:
		doc, err = load.Read(u.Input.tree, u.folder)
		return doc, "", nil, err
	case u.file == "":
		files, err := u.rawFiles(false)
		return standoff.NewDocument(nil, files), "", nil, err
	}
	file, _, warnings, err := u.readTool()
	if err != nil {
		return nil, "", nil, err
	}
	if doc, _, err = file.On(file.Text(), align.Options{}); err != nil {
		return nil, "", nil, u.locate(err)
	}
	return doc, file.Format.Name, warnings, nil
}

// Graphs resolves each document of an input, does work on several at a time, and hands the results
// to take in order. take may return ErrStop.
func Graphs[R any](ctx context.Context, r *Run, in *Input, work func(*Unit, *graph.Graph) (R, error), take func(*Unit, R) error) error {
	r.warn(in.Warnings)
	return each(ctx, r, in.Documents(), func(u *Unit) (result R, warnings fault.Problems, err error) {
		doc, format, warnings, err := u.read()
		if err != nil {
			return result, nil, err
		}
		g, err := graph.New(doc, graph.Plain{Label: in.Options.Label, Format: format, Unit: r.Unit})
		if err != nil {
			return result, warnings, u.locate(err)
		}
		result, err = work(u, g)
		return result, warnings, fatal(err)
	}, take)
}
