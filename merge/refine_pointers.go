package merge

import (
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/syntax/xpointer"
	"github.com/tokmerge/tokmerge/internal/terms"
)

// repoint returns a layer of an earlier merge with its pointers at generated layers moved.
func (in *input) repoint(l *standoff.Layer, movers map[*standoff.Layer]*mover) *standoff.Layer {
	var change standoff.Rewrite
	if base := in.doc.BaseOf(l); movers[base] != nil {
		change.Base = movers[base].renamed(base)
	} else if !l.NamesFiles() {
		return l
	}
	var parts []xpointer.Part
	change.Move = func(_ int, refs []standoff.Ref) ([]xpointer.Part, bool) {
		parts = parts[:0]
		moved := false
		for i := range refs {
			if mv := movers[refs[i].Layer]; mv != nil {
				parts = mv.appendMoved(parts, &refs[i])
				moved = true
			} else {
				parts = append(parts, refs[i].Part)
			}
		}
		return parts, moved && !unchanged(refs, parts)
	}
	return in.doc.Rewrite(l, change)
}

// unchanged reports whether a pointer only names a text that keeps its name.
func unchanged(refs []standoff.Ref, parts []xpointer.Part) bool {
	return slices.EqualFunc(refs, parts, func(ref standoff.Ref, part xpointer.Part) bool { return ref.Part == part })
}

// A mover moves pointers at the generated layers of one text of an earlier merge.
type mover struct {
	*refinement
	shared *sharedText
	// An old privileged token that is pointed at, and is not a new one, lives on as a stok.
	stokIDs  []string
	stokRuns []terms.Run
	retired  map[int]string
	serial   int
}

func newMover(own *ownText) *mover {
	mv := &mover{refinement: own.old, shared: own.shared, retired: map[int]string{}}
	if stoks := own.old.stoks; stoks != nil {
		mv.stokRuns = slices.Clone(stoks.runs)
		for i := range stoks.runs {
			id := stoks.layer.Items().ID(i)
			n, _ := strconv.Atoi(strings.TrimPrefix(id, "stok_"))
			mv.stokIDs = append(mv.stokIDs, id)
			mv.serial = max(mv.serial, n)
		}
	}
	return mv
}

func (mv *mover) renamed(l *standoff.Layer) string {
	switch n := mv.shared.Number; {
	case l == mv.text.TermLayer:
		return n.Term()
	case l == mv.text.TokLayer:
		return n.Tok()
	case l.Kind == standoff.Text:
		return n.Text()
	default:
		return n.Stok()
	}
}

func (mv *mover) appendMoved(parts []xpointer.Part, ref *standoff.Ref) []xpointer.Part {
	part, file := ref.Part, mv.renamed(ref.Layer)
	old, generated := mv.text.Under(ref)
	switch {
	case ref.Dangles() || generated && mv.run(old).Len() == 0:
		part.File = project.GoneName
	case !generated:
		if part.File != "" {
			part.File = file
		}
	case ref.Layer == mv.text.TermLayer:
		run := mv.run(old)
		part = xpointer.Between(file, project.TermID(run.First), project.TermID(run.Last))
	default:
		for i := ref.First; i <= ref.Last; i++ {
			parts = append(parts, mv.token(i))
		}
		return parts
	}
	return append(parts, part)
}

// token returns what has become of an old privileged token.
func (mv *mover) token(i int) xpointer.Part {
	run := mv.run(mv.text.Tokens[i])
	if run.Len() == 0 {
		return xpointer.Between(project.GoneName, project.TokID(i), project.TokID(i))
	}
	if tokens, ok := mv.shared.Boundaries.LinedUp(run); ok && tokens.Len() == 1 {
		return xpointer.Between(mv.shared.Number.Tok(), project.TokID(tokens.First), project.TokID(tokens.First))
	}
	if mv.retired[i] == "" {
		mv.serial++
		mv.retired[i] = "stok_" + strconv.Itoa(mv.serial)
		mv.stokIDs = append(mv.stokIDs, mv.retired[i])
		mv.stokRuns = append(mv.stokRuns, run)
	}
	return xpointer.Between(mv.shared.Number.Stok(), mv.retired[i], mv.retired[i])
}
