package revise

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tokmerge/tokmerge/internal/store/project"
)

// Labels returns the labels of a project after an update, or an error if the update names them wrongly.
//
// A source that is both dropped and given keeps its place. New ones come last, but before any derived sources at the
// end, as if those were derived afterwards.
func Labels(earlier, dropped, given []string, isDerived func(label string) bool) ([]string, error) {
	for _, label := range dropped {
		if !slices.Contains(earlier, label) {
			return nil, fmt.Errorf("there is no source %q to drop; there are %s", label, strings.Join(earlier, ", "))
		}
	}
	labels := slices.DeleteFunc(slices.Clone(earlier), func(label string) bool {
		return slices.Contains(dropped, label) && !slices.Contains(given, label)
	})
	staysDerived := func(label string) bool { return !slices.Contains(dropped, label) && isDerived(label) }
	end := len(labels)
	for end > 0 && staysDerived(labels[end-1]) {
		end--
	}
	for i, label := range given {
		alike := slices.IndexFunc(labels, func(other string) bool { return strings.EqualFold(label, other) })
		switch err := project.CheckLabel(label); {
		case err != nil:
			return nil, err
		case slices.Contains(given[:i], label):
			return nil, fmt.Errorf("%s is given twice", label)
		case alike < 0:
			labels = slices.Insert(labels, end, label)
			end++
		case labels[alike] != label:
			return nil, fmt.Errorf("the labels %s and %s differ only in case; spell them alike to replace the "+
				"source, or choose another label", label, labels[alike])
		case staysDerived(label):
			return nil, fmt.Errorf("%s is derived from other sources; to put an input in its place, drop it in the "+
				"same update", label)
		}
	}
	if end == 0 {
		return nil, errors.New("that would leave the project without a source")
	}
	return labels, nil
}
