package input

import (
	"cmp"
	"context"
	"maps"
	"path"
	"slices"

	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/limit"
)

// This file decides about documents that are long.

// usualPart is the size of parts that the user did not ask for.
const usualPart = 50_000

func (g *Group) weight() (tokens, memory int64) {
	for _, u := range g.Units {
		own, bytes := u.weight()
		tokens = max(tokens, own)
		memory += bytes
	}
	return tokens, memory
}

func (p *Planner) isTooLarge(g *Group) bool {
	tokens, memory := g.weight()
	return tokens > limit.Tokens || memory > 0 && memory > limit.Memory()
}

// cutLong cuts into parts the documents that are longer than was asked for, or than one merge can take.
func (p *Planner) cutLong(ctx context.Context) error {
	var groups []*Group
	parts := map[*Unit][]*Unit{}
	for _, g := range p.groups {
		own, err := p.partsOf(ctx, g)
		if err != nil {
			return err
		}
		if len(own) < 2 {
			groups = append(groups, g)
			continue
		}
		for i, units := range own {
			groups = append(groups, &Group{
				Path: path.Join(g.Path, numbered("part", i, len(own))), Document: true, Part: true, Units: units,
			})
			for k, u := range units {
				parts[g.Units[k]] = append(parts[g.Units[k]], u)
			}
		}
		p.cut = true
	}
	replace(slices.Collect(maps.Keys(parts)), func(u *Unit) []*Unit { return parts[u] })
	p.groups = groups
	return nil
}

func (p *Planner) partsOf(ctx context.Context, g *Group) ([][]*Unit, error) {
	const large = 1 << 30
	size, tooLong := p.Part, p.isTooLarge(g)
	lead := g.Units[0]
	switch _, memory := g.weight(); {
	case size > 0 && lead.piece != nil && lead.piece.tokens <= size:
		return nil, nil
	case size > 0:
	case tooLong && (p.Files || p.Marked):
		return nil, fault.InFile(lead.Place(), "this document is too large for one merge; cut it with --documents %d",
			usualPart)
	case tooLong:
		size = usualPart
	case memory > large:
		p.Pool.Warn(fault.InFile(lead.Place(), "this document is large, and takes about %d GiB of memory; "+
			"--documents %d would take far less", memory>>30+1, usualPart).AsWarning())
		return nil, nil
	default:
		return nil, nil
	}
	cuttable := slices.DeleteFunc(slices.Clone(g.Units), func(u *Unit) bool {
		return u.tool == nil || !u.tool.byLines()
	})
	if len(cuttable) < len(g.Units) {
		return nil, p.refuseParts(ctx, g, cuttable, size, tooLong)
	}
	parts, blocker, err := cutParts(ctx, g.Units, size, p.Pool.Progress)
	if size != p.Part && err == nil {
		p.Pool.Warn(fault.InFile(lead.Place(), "this document is too large for one merge, so it is cut into parts, "+
			"as with --documents %d", size).AsWarning())
	}
	if blocker != nil && err == nil {
		p.Pool.Warn(fault.InFile(blocker.Place(),
			"a part is far longer than %d tokens, since a sentence, a span or a chain of "+
				"mentions of this source runs across each place where it might end", size).AsWarning())
	}
	if slices.ContainsFunc(parts, func(units []*Unit) bool { return p.isTooLarge(&Group{Units: units}) }) {
		return nil, tooLarge(cmp.Or(blocker, lead), "a sentence, a span or a chain of mentions keeps it from being cut")
	}
	for _, u := range g.Units {
		if len(parts) < 2 {
			u.tool.rest()
		}
	}
	return parts, err
}

// refuseParts returns an error that names a source which cannot be cut, unless the document is short.
func (p *Planner) refuseParts(ctx context.Context, g *Group, cuttable []*Unit, size int, tooLong bool) error {
	whole := g.Units[slices.IndexFunc(g.Units, func(u *Unit) bool { return !slices.Contains(cuttable, u) })]
	const why = "only files of lines, such as CoNLL-U, columns and brackets, are cut into parts"
	if tooLong {
		return tooLarge(whole, why)
	}
	if len(cuttable) == 0 || whole.Folder.Merged {
		return nil
	}
	parts, _, err := cutParts(ctx, cuttable[:1], size, p.Pool.Progress)
	if err != nil || len(parts) < 2 {
		return err
	}
	return fault.InFile(whole.Place(), "this source cannot be cut: %s; use --documents marked", why)
}
