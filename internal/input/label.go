package input

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tokmerge/tokmerge/internal/codec"
	"github.com/tokmerge/tokmerge/internal/fault"
	"github.com/tokmerge/tokmerge/internal/project"
)

// An Argument is an input as the user names it.
type Argument struct {
	Label string // "" unless given
	Path  string
}

// ParseArgument reads "[LABEL=]PATH". A file whose name has an "=" is taken as it is.
func ParseArgument(s string) (Argument, error) {
	label, name, labelled := strings.Cut(s, "=")
	if _, err := os.Stat(s); err == nil || !labelled || strings.ContainsAny(label, `/\`) {
		return Argument{Path: s}, nil
	}
	return Argument{label, name}, project.CheckLabel(label)
}

// OpenAll opens inputs and settles their labels. The caller closes them.
func OpenAll(arguments []Argument) (inputs Inputs, err error) {
	var problems fault.Problems
	for _, a := range arguments {
		in, err := Open(a.Path, codec.Options{Label: a.Label})
		if problems = append(problems, fault.From(err)...); err != nil {
			continue
		}
		if inputs = append(inputs, in); in.Merged != nil && a.Label != "" {
			in.Warnings = append(in.Warnings, fault.InFile(a.Path,
				"the label %s is not used: the sources of a merged project keep theirs", a.Label).AsWarning())
		}
	}
	if err = problems.Err(); err == nil {
		err = inputs.label()
	}
	if err != nil {
		inputs.Close()
		return nil, err
	}
	return inputs, nil
}

// Inputs are the inputs of one command.
type Inputs []*Input

// Close closes them all.
func (inputs Inputs) Close() {
	for _, in := range inputs {
		in.Close()
	}
}

// Labels returns the labels of all sources.
func (inputs Inputs) Labels() []string {
	var labels []string
	for _, in := range inputs {
		labels = append(labels, in.Labels()...)
	}
	return labels
}

// Paths returns their paths.
func (inputs Inputs) Paths() []string {
	paths := make([]string, len(inputs))
	for i, in := range inputs {
		paths[i] = in.Path()
	}
	return paths
}

var notInLabel = regexp.MustCompile(`[^A-Za-z0-9]+`)

func toLabel(s string) string {
	s = strings.Trim(notInLabel.ReplaceAllString(s, "-"), "-")
	if s != "" && s[0] <= '9' {
		s = "s" + s
	}
	return s[:min(len(s), 60)]
}

// candidates returns ever longer ways to name an input: by its name, its parent's, its whole name.
func candidates(name string) [3]string {
	if abs, err := filepath.Abs(name); err == nil {
		name = abs
	}
	base := filepath.Base(name)
	short, _, _ := strings.Cut(strings.TrimLeft(base, "."), ".")
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		short = base
	}
	return [3]string{toLabel(short), toLabel(filepath.Base(filepath.Dir(name))), toLabel(strings.TrimSuffix(base, ".gz"))}
}

// label gives each input without a label the first of its candidates that no other has too.
func (inputs Inputs) label() error {
	taken := map[string]bool{}
	var open Inputs
	for _, in := range inputs {
		if in.Merged == nil && in.Options.Label == "" {
			open = append(open, in)
			continue
		}
		for _, label := range in.Labels() {
			if taken[strings.ToLower(label)] {
				return fmt.Errorf("two sources have the label %s; give one of them another, as in other=PATH", label)
			}
			taken[strings.ToLower(label)] = true
		}
	}
	for _, in := range open {
		own := candidates(in.Path())
		if taken[strings.ToLower(own[0])] && slices.ContainsFunc(inputs, func(o *Input) bool {
			return o.Merged != nil && slices.ContainsFunc(o.Labels(), func(l string) bool { return strings.EqualFold(l, own[0]) })
		}) {
			return fmt.Errorf("the merged project already has a source %s; give the new one another label, as in other=%s", own[0], in.Path())
		}
		free := func(label string) bool { return project.CheckLabel(label) == nil && !taken[strings.ToLower(label)] }
		rivals := slices.DeleteFunc(slices.Clone(open), func(o *Input) bool { return o == in })
		for k, label := range own {
			if rivals = slices.DeleteFunc(rivals, func(o *Input) bool { return !strings.EqualFold(candidates(o.Path())[k], label) }); len(rivals) == 0 && free(label) {
				in.Options.Label = label
				break
			}
			if own[0] == "" || project.CheckLabel(own[0]) != nil {
				break
			}
		}
		base := own[0]
		if project.CheckLabel(base) != nil {
			base = strings.TrimPrefix(base+"-source", "-")
		}
		for n := 1; in.Options.Label == ""; n++ {
			if label := strings.TrimSuffix(base+"-"+strconv.Itoa(n), "-1"); free(label) {
				in.Options.Label = label
			}
		}
		taken[strings.ToLower(in.Options.Label)] = true
	}
	return nil
}
