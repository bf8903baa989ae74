package aql

import "slices"

// A plan binds the nodes of an alternative one after the other. Each but the first is found
// through an index, from a node that is bound already.
type plan struct {
	*alternative
	steps []step
}

type step struct {
	node    int
	hits    []Hit
	finders []finder // nil for the first
	from    int
	checks  []check // the conditions that can be tested once this node is bound
}

type check struct {
	*join
	nodes [2]int
}

// checksOf returns the conditions of an alternative. As in AQL, nodes that operators of extension link,
// even through others, must be different hits.
func (e *evaluator) checksOf(a *alternative) ([]check, error) {
	var checks []check
	for i := range a.conditions {
		j, err := e.join(&a.conditions[i].operator)
		if err != nil {
			return nil, err
		}
		checks = append(checks, check{j, a.conditions[i].nodes})
	}
	different := &join{holds: func(a, b *Hit) bool { return !a.same(b) }}
	group := a.groups(func(c *condition) bool { return c.kind <= rightAligned && !c.negated })
	for i := range group {
		for k := range i {
			if group[i] == group[k] && a.nodes[i].local == a.nodes[k].local {
				checks = append(checks, check{different, [2]int{i, k}})
			}
		}
	}
	return checks, nil
}

// A planner orders the nodes of an alternative.
type planner struct {
	hits  [][]Hit // by node
	bound []bool
	open  []check // that no step has yet
}

func (e *evaluator) plan(a *alternative) (_ *plan, err error) {
	r := planner{hits: make([][]Hit, len(a.nodes)), bound: make([]bool, len(a.nodes))}
	for node := range a.nodes {
		r.hits[node], err = e.hitsOf(a, node)
		if err != nil {
			return nil, err
		}
	}
	r.open, err = e.checksOf(a)
	if err != nil {
		return nil, err
	}
	p := &plan{alternative: a, steps: []step{r.bind(step{node: r.first()})}}
	for len(p.steps) < len(a.nodes) {
		p.steps = append(p.steps, r.bind(r.next()))
	}
	return p, nil
}

// first returns the node to start with. The first of the query gives matches in its order. But where a
// join has many partners, it is the rarest node that keeps the work in step with the result.
func (r *planner) first() (first int) {
	costly := len(r.hits) > 2 && slices.ContainsFunc(r.open, func(c check) bool { return c.cost >= many })
	for node, hits := range r.hits {
		isText := len(hits) > 0 && !hits[0].IsContainer()
		if len(hits) < len(r.hits[first]) && (len(hits) == 0 || costly && isText) {
			first = node
		}
	}
	return first
}

// next returns the step to the node that is cheapest to reach from those that are bound.
func (r *planner) next() step {
	best, side := -1, 0 // the condition, and its operand that is not bound
	rank := func(i, k int) []int { return []int{r.open[i].cost, len(r.hits[r.open[i].nodes[k]])} }
	for i, c := range r.open {
		for k, node := range c.nodes {
			leads := !r.bound[node] && r.bound[c.nodes[1-k]] && (c.index != nil || c.either != nil)
			if leads && (best < 0 || slices.Compare(rank(i, k), rank(best, side)) < 0) {
				best, side = i, k
			}
		}
	}
	c := r.open[best]
	if c.exact {
		r.open = slices.Delete(r.open, best, best+1)
	}
	return step{node: c.nodes[side], from: c.nodes[1-side], finders: c.finders(r.hits[c.nodes[side]], side == 1)}
}

// bind gives a step its hits, and the conditions that can be tested once its node is bound.
func (r *planner) bind(s step) step {
	s.hits = r.hits[s.node]
	r.bound[s.node] = true
	r.open = slices.DeleteFunc(r.open, func(c check) bool {
		ready := r.bound[c.nodes[0]] && r.bound[c.nodes[1]]
		if ready {
			s.checks = append(s.checks, c)
		}
		return ready
	})
	return s
}
