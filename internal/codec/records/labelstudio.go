package records

import (
	"slices"
	"strconv"

	"github.com/tokmerge/tokmerge/internal/analysis"
)

// This file reads the tasks of Label Studio. Each has lists of annotations, and each of those a list of results.

// workKeys are the keys of those lists.
var workKeys = []string{"annotations", "predictions", "completions"}

func isTask(record *value) bool {
	work := record.Get(workKeys...)
	return isObject(record.Get("data")) && work != nil && (!isContainer(work.At(0)) || hasResults(work) ||
		work.At(0).Get("completed_by", "id") != nil && work.At(0).Get("start", "start_offset") == nil)
}

func hasResults(list *value) bool { return list.At(0).Get("result") != nil }

func isCancelled(annotation *value) bool { return isTrue(annotation.Get("was_cancelled", "skipped")) }

func authorOf(annotation *value, key string) person {
	if key == "predictions" {
		return person{idOf(annotation.Get("model_version")), true}
	}
	return person{id: personOf(annotation.Get("completed_by"))}
}

// targetOf returns the name of what the first result of a task marks, which is often the key of its text.
func targetOf(task *value) string {
	return task.Get(workKeys...).At(0).Get("result").At(0).Get("to_name").Scalar()
}

// taskFields returns a field for each annotation that a member of a task has. Its other members are bookkeeping.
func (l *Layout) taskFields(member *value, hints hints) (fields []*field) {
	kind := slices.Index(workKeys, member.Key)
	for i, annotation := range member.List() {
		results := annotation.Get("result")
		if kind < 0 || !isArray(results) || isCancelled(annotation) && !l.earlier {
			continue
		}
		f := &field{
			key: member.Key, value: results, hint: hints.of(member.Key),
			author: authorOf(annotation, member.Key), scope: 1 + kind + i*len(workKeys),
		}
		for _, result := range results.Items {
			wasSkipped := l.earlier && result.Get("value") != nil && result.Get("value").Get("labels") == nil
			if !isOfWholeText(result) && !isInMarkup(result) && !wasSkipped {
				finder{f, hints}.walk(result, context{depth: 1})
			}
		}
		fields = append(fields, f)
	}
	return fields
}

// isOfWholeText reports whether a result says something of no part of the text, such as its sentiment.
func isOfWholeText(result *value) bool {
	v := result.Get("value")
	return v.Get("start") == nil && v.Get("choices", "taxonomy", "rating", "text", "number") != nil
}

// isInMarkup reports whether a result counts in an element of HTML or in a turn of a dialogue, and not in the text.
func isInMarkup(result *value) bool {
	return result.Get("value").Get("startOffset") != nil && isString(result.Get("value").Get("start"))
}

// nameAnnotations gives the annotations of a task their namespaces: those of their authors if the file has several, and
// else their key. A second one of an author gets a number.
func (r *reader) nameAnnotations(fields []*field) {
	seen := map[string]int{}
	for _, f := range fields {
		if f.scope == 0 {
			continue
		}
		name, separator := &f.annotator, "_"
		f.annotator = r.namespaceOf(f.author)
		if f.annotator == "" {
			name, separator, f.namespace = &f.namespace, "", f.key
		}
		seen[*name]++
		if n := seen[*name]; n > 1 {
			*name += separator + strconv.Itoa(n)
		}
	}
}

// noteTask counts what a task has that is no annotation of a part of its text.
func (r *reader) noteTask() {
	if !isTask(r.value) {
		return
	}
	for _, key := range workKeys {
		for _, annotation := range r.value.Get(key).List() {
			if isCancelled(annotation) {
				r.Note(r.line(annotation), "a cancelled annotation")
				continue
			}
			for _, result := range annotation.Get("result").List() {
				if isOfWholeText(result) {
					r.Note(r.line(result), classOfRecord)
				} else if isInMarkup(result) {
					r.Unread(r.line(result), "a span that counts in an element of HTML or in a paragraph")
				}
			}
		}
	}
}

// readAttribute reads a result that says more of a region, and so has its id, as a feature of that region's span. It
// reports false for one with labels, which is a span too.
func (r *reader) readAttribute(region analysis.Node, p placed, labels []label) bool {
	name := analysis.Stored(textOf(p.outer.Get("from_name")))
	if p.holder.Get("labels") != nil || !isFeatureName(name) || name == analysis.LabelFeature {
		return false
	}
	if len(labels) == 0 {
		labels = labelsIn(p.holder.Get("rating", "number", "text"))
	}
	for _, l := range labels {
		r.Feature(region, analysis.Plain(name), l.text)
	}
	return true
}
