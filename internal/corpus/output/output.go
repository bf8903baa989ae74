// Package output makes a folder, zip or file appear whole or not at all.
//
// All is written into a hidden folder beside the target, and renamed at the end. Where the system
// can, an old folder is exchanged for the new in one step.
package output

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"
	"syscall"

	"github.com/tokmerge/tokmerge/internal/store/standoff"
	"github.com/tokmerge/tokmerge/internal/support/fault"
	"github.com/tokmerge/tokmerge/internal/support/parallel"
)

// Options say what an output may not touch, and what it may replace.
type Options struct {
	Inputs []string
	File   bool // The output is one file.
	Force  bool
	Kind   Kind
	// InPlace says that the output is the next state of the folder or zip at its place, which the caller holds.
	InPlace bool
}

// A Kind of output can recognize its own files, which are all that --force may replace.
type Kind interface {
	// Claim is given a finished output, and may mark its files.
	Claim(fresh string)
	// Foreign returns the path of a file in the old output that is not known to be of this kind, or "". It is called at
	// the start with fresh set to "", and again with the finished output.
	Foreign(old, fresh string) string
}

// An Output is being written.
type Output struct {
	name    string // This is the path as the user gave it.
	target  string // This is the absolute path, with links resolved.
	stage   string
	created []string // These folders above the target had to be created. The innermost comes first.
	options Options
	lock    io.Closer
	zip     *archive // It is set while the files of a zip are being gathered.
	root    string   // The output lies here until it is published.
	*fate
}

// A fate says whether an output was discarded, which may happen while a cancelled worker is still about to create
// something.
type fate struct {
	mutex     sync.RWMutex
	discarded bool
}

// stagePrefix begins the name of every hidden folder.
const stagePrefix = ".tokmerge-"

// Begin checks that an output may be written, and prepares for it. The caller must call Discard.
func Begin(name string, options Options) (*Output, error) {
	o := &Output{name: name, options: options, fate: new(fate)}
	isZip := !options.File && isZip(name)
	if info, err := os.Stat(name); err == nil && options.InPlace {
		isZip = !info.IsDir()
	}
	o.options.File = options.File || isZip
	var err error
	o.target, err = resolve(name)
	if err != nil {
		return nil, o.failed(err)
	}
	for _, input := range options.Inputs {
		if err := o.checkOverlap(input); err != nil {
			return nil, err
		}
	}
	replaces, err := o.replaces("")
	if err == nil && replaces && !options.InPlace {
		err = o.checkLinkedInputs()
	}
	if err != nil {
		return nil, err
	}
	parent := filepath.Dir(o.target)
	for dir := parent; !exists(dir); dir = filepath.Dir(dir) {
		o.created = append(o.created, dir)
	}
	if err = os.MkdirAll(parent, 0o777); err == nil {
		removeAbandoned(parent)
		o.stage, err = os.MkdirTemp(parent, stagePrefix)
	}
	if err == nil {
		o.root = filepath.Join(o.stage, "new", filepath.Base(o.target))
		o.lock, err = lockFolder(o.stage)
	}
	if err == nil {
		err = os.Mkdir(filepath.Dir(o.Path()), 0o777)
	}
	if err == nil && isZip {
		o.zip = &archive{entries: map[string]entry{}}
		o.zip.spool, err = o.Scratch()
	} else if err == nil && !options.File {
		err = os.Mkdir(o.Path(), 0o777)
	}
	if err != nil {
		o.Discard()
		return nil, o.failed(err)
	}
	return o, nil
}

func (o *Output) failed(err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	p := fault.Wrap(o.name, err)
	p.Message = "cannot write: " + p.Message
	return p
}

// Path returns where the output lies until it is published. Its base name is already the final one.
func (o *Output) Path() string { return o.root }

// IsZip reports whether the files of the output are being gathered for a zip.
func (o *Output) IsZip() bool { return o.zip != nil }

// Aside returns a new folder to write to, which is never published, and goes when o is discarded.
func (o *Output) Aside() (*Output, error) {
	root, err := os.MkdirTemp(o.stage, "aside")
	return &Output{name: o.name, stage: o.stage, root: root, fate: o.fate}, o.failed(err)
}

// Has reports whether a file has been written.
func (o *Output) Has(name string) bool {
	if o.zip != nil {
		return o.zip.has(name)
	}
	return exists(filepath.Join(o.root, filepath.FromSlash(name)))
}

// Scratch returns a new file that is removed when the output is discarded. The caller closes it before that.
func (o *Output) Scratch() (*os.File, error) { return os.CreateTemp(o.stage, "scratch") }

// Write writes a document into the folder root/dir of the output. A file whose name starts with a
// slash goes into root. It is safe for concurrent use.
func (o *Output) Write(ctx context.Context, root, dir string, doc *standoff.Document) error {
	if err := o.MakeFolder(path.Join(root, dir)); err != nil {
		return err
	}
	entries := doc.Entries()
	return parallel.Try(len(entries), func(i int) error {
		name := path.Join(root, dir, entries[i].Name)
		if strings.HasPrefix(entries[i].Name, "/") {
			name = path.Join(root, entries[i].Name)
		}
		if strings.HasSuffix(entries[i].Name, "/") {
			if o.zip != nil {
				return o.create(name, func(string) error { return o.zip.add(name+"/", strings.NewReader(""), entry{}) })
			}
			return o.MakeFolder(name)
		}
		if strings.Contains(entries[i].Name, "/") {
			if err := o.MakeFolder(path.Dir(name)); err != nil {
				return err
			}
		}
		return o.WriteFile(ctx, name, entries[i].Write)
	})
}

// create checks a name inside the output, and calls do with its path on disk.
func (o *Output) create(name string, do func(onDisk string) error) error {
	if name != "" && !filepath.IsLocal(filepath.FromSlash(name)) {
		return fault.InFile(o.name, "the name %q leads outside the output", name)
	}
	o.mutex.RLock()
	defer o.mutex.RUnlock()
	if o.discarded {
		return context.Canceled
	}
	err := do(filepath.Join(o.Path(), filepath.FromSlash(name)))
	if errors.Is(err, fs.ErrExist) {
		return fault.InFile(path.Join(o.name, name), "two files of the output would have this name")
	} else if err != nil {
		return o.failed(err)
	}
	return nil
}

// MakeFolder makes a folder inside the output, with those above it.
func (o *Output) MakeFolder(name string) error {
	if o.zip != nil {
		return nil
	}
	return o.create(name, func(onDisk string) error { return os.MkdirAll(onDisk, 0o777) })
}

// WriteFile writes one new file. If the output is itself a file, name is "".
func (o *Output) WriteFile(ctx context.Context, name string, write func(io.Writer) error) error {
	if o.zip != nil {
		data, e, err := pack(func(w io.Writer) error { return write(interruptible{ctx, w}) })
		if err != nil {
			return err
		}
		return o.create(name, func(string) error { return o.zip.add(name, data, e) })
	}
	var f *os.File
	err := o.create(name, func(onDisk string) (err error) {
		if err = ctx.Err(); err == nil {
			// With O_NONBLOCK, package os makes four system calls fewer.
			f, err = os.OpenFile(onDisk, os.O_WRONLY|os.O_CREATE|os.O_EXCL|syscall.O_NONBLOCK, 0o666)
		}
		return err
	})
	if err != nil {
		return err
	}
	err = write(interruptible{ctx, f})
	if closeErr := f.Close(); err == nil {
		err = closeErr
	}
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return o.failed(err)
	}
	return err
}

type interruptible struct {
	ctx context.Context
	w   io.Writer
}

func (w interruptible) Write(b []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.w.Write(b)
}

// Finish ends the writing, so that the output can be read at its Path.
func (o *Output) Finish() error {
	if o.zip == nil {
		return nil
	}
	err := cmp.Or(o.zip.writeTo(o.Path()), o.zip.spool.Close())
	o.zip = nil
	if err != nil {
		return o.failed(err)
	}
	return nil
}

// Check returns an error if Publish would refuse to replace what is now at the target. The output must be finished.
func (o *Output) Check() error {
	_, err := o.replaces(o.Path())
	return err
}

// Publish puts the output in its place. It waits for a run that is changing an old output there.
func (o *Output) Publish(ctx context.Context) error {
	if err := o.Finish(); err != nil {
		return err
	}
	if info, err := os.Stat(o.target); err == nil && o.options.InPlace {
		_ = os.Chmod(o.root, info.Mode().Perm()) // Some disks have no modes.
	} else if err == nil && o.options.Force {
		hold, err := Hold(ctx, o.target, func() {})
		if err != nil {
			return o.failed(err)
		}
		defer hold.Close()
	}
	replaces, err := o.replaces(o.Path())
	if err != nil {
		return err
	}
	if o.options.Kind != nil {
		o.options.Kind.Claim(o.Path())
	}
	if !replaces || o.options.File {
		err = os.Rename(o.Path(), o.target)
	} else if exchange(o.Path(), o.target) != nil {
		err = o.replaceInTwoSteps(o.Path(), o.target)
	}
	if err != nil {
		return o.failed(err)
	}
	o.created = nil
	return nil
}

// replaceInTwoSteps is for systems that cannot exchange two folders at once.
func (o *Output) replaceInTwoSteps(fresh, target string) error {
	old := filepath.Join(o.stage, "old")
	if err := os.Rename(target, old); err != nil {
		return err
	}
	if err := os.Rename(fresh, target); err != nil {
		return errors.Join(err, os.Rename(old, target))
	}
	return nil
}

// Discard removes all that has not been published. The next run removes whatever it has to leave.
func (o *Output) Discard() {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	o.discarded = true
	if o.zip != nil && o.zip.spool != nil {
		_ = o.zip.spool.Close()
	}
	if o.stage != "" {
		_ = os.RemoveAll(o.stage)
	}
	if o.lock != nil {
		_ = o.lock.Close()
	}
	for _, dir := range o.created {
		_ = os.Remove(dir)
	}
}

// removeAbandoned removes the hidden folders that killed runs have left, unless one holds an old output that was never
// put back.
func removeAbandoned(parent string) {
	entries, _ := os.ReadDir(parent)
	for _, e := range entries {
		dir := filepath.Join(parent, e.Name())
		if e.IsDir() && strings.HasPrefix(e.Name(), stagePrefix) && hasEntries(dir) &&
			!exists(filepath.Join(dir, "old")) && isAbandoned(dir) {
			_ = os.RemoveAll(dir)
		}
	}
}

// hasEntries reports whether a hidden folder has anything in it. An empty one may not have been locked yet.
func hasEntries(dir string) bool {
	entries, _ := os.ReadDir(dir) // One that cannot be read is left alone.
	return len(entries) > 0
}
