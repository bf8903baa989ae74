package input

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/gosimple/unidecode"
	"golang.org/x/text/unicode/norm"

	"github.com/tokmerge/tokmerge/internal/corpus/folder"
	"github.com/tokmerge/tokmerge/internal/store/project"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// An Argument is an input as the user names it.
type Argument struct {
	Label       string // It is "" unless the user gave one.
	Path        string
	FollowLinks bool
}

// ParseArgument reads "[LABEL=]PATH". A file whose name has an "=" is taken as it is.
func ParseArgument(s string) (Argument, error) {
	label, name, labelled := strings.Cut(s, "=")
	if _, err := os.Stat(s); err == nil || !labelled || strings.ContainsAny(label, `/\`) {
		return Argument{Path: s}, nil
	}
	return Argument{Label: label, Path: name}, project.CheckLabel(label)
}

// OpenAll opens inputs and settles their labels. The caller closes them.
func OpenAll(ctx context.Context, arguments []Argument) (inputs Inputs, err error) {
	// They are opened at once, since one program may write to several pipes.
	opened, faults := make(Inputs, len(arguments)), make([]fault.Problems, len(arguments))
	panics := make([]*parallel.Panic, len(arguments))
	var wg sync.WaitGroup
	for i, a := range arguments {
		if a.Path == folder.StandardInput && slices.ContainsFunc(arguments[:i],
			func(b Argument) bool { return b.Path == a.Path }) {
			faults[i] = fault.Problems{fault.InFile(a.Path, "standard input can be only one of the inputs")}
			continue
		}
		wg.Go(func() {
			panics[i] = parallel.Catch(func() {
				in, err := Open(ctx, a)
				opened[i] = in
				faults[i] = fault.From(err)
			})
		})
	}
	wg.Wait()
	cmp.Or(panics...).Resume()
	for i, in := range opened {
		if in == nil {
			continue
		}
		inputs = append(inputs, in)
		if a := arguments[i]; in.Merged != nil && a.Label != "" {
			in.Warnings = append(in.Warnings, fault.InFile(a.Path,
				"the label %s is not used: the sources of a merged project keep theirs", a.Label).AsWarning())
		}
	}
	err = slices.Concat(faults...).Err()
	if err == nil {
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
	s = strings.Trim(notInLabel.ReplaceAllString(unidecode.Unidecode(norm.NFC.String(s)), "-"), "-")
	if s != "" && s[0] <= '9' {
		s = "s" + s
	}
	return s[:min(len(s), 60)]
}

// candidates returns three possible labels for an input, in order of preference: its name without extensions, the name
// of its folder, and its whole name.
func candidates(in *Input) [3]string {
	name := in.Path()
	if in.Files.Single != "" && in.Files.Single != filepath.Base(name) { // The input is a pipe.
		name = in.Files.Single
		return [3]string{name, name, name}
	}
	if abs, err := filepath.Abs(name); err == nil {
		name = abs
	}
	base := filepath.Base(name)
	short, _, _ := strings.Cut(strings.TrimLeft(base, "."), ".")
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		short = base
	}
	return [3]string{
		toLabel(short), toLabel(filepath.Base(filepath.Dir(name))), toLabel(strings.TrimSuffix(base, ".gz")),
	}
}

// label gives each unlabelled input the first of its candidates that no other input shares.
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
				return inputs.errLabelTaken(label)
			}
			taken[strings.ToLower(label)] = true
		}
	}
	for _, in := range open {
		if short := candidates(in)[0]; inputs.projectWith(short) != nil {
			return errInProject(inputs.projectWith(short), short, in)
		}
		in.Options.Label = in.freeLabel(open, taken)
		taken[strings.ToLower(in.Options.Label)] = true
		if name := filepath.Base(in.Path()); len(open) > 1 && utf8.RuneCountInString(name) < len(name) {
			in.Warnings = append(in.Warnings, fault.InFile(in.Path(), "its label is %s, since labels are ASCII; "+
				"choose another with LABEL=%s", in.Options.Label, in.Path()).AsWarning())
		}
	}
	return nil
}

// projectWith returns the merged project that has a source, or nil.
func (inputs Inputs) projectWith(label string) *Input {
	for _, in := range inputs {
		isLabel := func(own string) bool { return strings.EqualFold(own, label) }
		if in.Merged != nil && slices.ContainsFunc(in.Labels(), isLabel) {
			return in
		}
	}
	return nil
}

func (inputs Inputs) errLabelTaken(label string) error {
	isRival := func(in *Input) bool { return in.Merged == nil && strings.EqualFold(in.Options.Label, label) }
	if project, rival := inputs.projectWith(label), slices.IndexFunc(inputs, isRival); project != nil && rival >= 0 {
		return errInProject(project, label, inputs[rival])
	}
	return fmt.Errorf("two sources have the label %s; give one of them another, as in other=PATH", label)
}

func errInProject(project *Input, label string, in *Input) error {
	return fmt.Errorf("the merged project already has a source %s\n"+
		"    to replace that, or to add documents to it: tokmerge update %s %[1]s=%[3]s\n"+
		"    to keep both, give the new one another label, as in other=%[3]s", label, project.Path(), in.Path())
}

// freeLabel returns the first of the input's candidates that no rival shares, or else a numbered label.
func (in *Input) freeLabel(rivals Inputs, taken map[string]bool) string {
	allowed := func(label string) bool { return project.CheckLabel(label) == nil && !IsDevice(label) }
	free := func(label string) bool { return allowed(label) && !taken[strings.ToLower(label)] }
	own := candidates(in)
	base := own[0]
	if !allowed(base) {
		base = strings.TrimPrefix(base+"-source", "-")
	}
	rivals = slices.Clone(rivals)
	for k := 0; k < len(own) && base == own[0]; k++ {
		rivals = slices.DeleteFunc(rivals, func(o *Input) bool {
			return o == in || !strings.EqualFold(candidates(o)[k], own[k])
		})
		if len(rivals) == 0 && free(own[k]) {
			return own[k]
		}
	}
	label := base
	for n := 2; !free(label); n++ {
		label = base + "-" + strconv.Itoa(n)
	}
	return label
}
