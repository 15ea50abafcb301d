package external

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/commbench/commbench/internal/buildinfo"
)

// Entry is an external algorithm as a spec gives it.
type Entry struct {
	Args, Depends []string
	Partial       bool
}

// Command is an external algorithm at one setting of its parameters.
type Command struct {
	Program
	// Identity covers the arguments, the executable and the files, so that an edited
	// script gets no stale result.
	Identity []string
	// code is the executable, the scripts and the files in depends. Any other file
	// that the arguments name may be one that the program writes.
	code []snapshot
}

// snapshot is the state of a file when the plan was made.
type snapshot struct {
	path, checksum string
	modified       time.Time
}

func takeSnapshot(path string) (snapshot, error) {
	info, err := os.Stat(path)
	if err != nil {
		return snapshot{}, err
	}
	file, err := os.Open(path)
	if err != nil {
		return snapshot{}, err
	}
	checksum, err := buildinfo.Checksum(file)
	return snapshot{path, checksum, info.ModTime()}, err
}

// CheckUnchanged fails if the command is no longer the one that its identity stands
// for.
func (c *Command) CheckUnchanged() error {
	for _, then := range c.code {
		if info, err := os.Stat(then.path); err == nil && info.ModTime().Equal(then.modified) {
			continue
		}
		if now, err := takeSnapshot(then.path); err != nil || now.checksum != then.checksum {
			return fmt.Errorf("%s changed while the experiment ran; run it again", filepath.Base(then.path))
		}
	}
	return nil
}

// Commands makes the commands of one plan. It reads each file once, however
// many points of a sweep name it.
type Commands struct {
	// Dir is the spec's folder. Moved leads from a path in the spec to its copy.
	Dir   string
	Moved map[string]string
	// Locate and Open find a file by its path in the spec.
	Locate func(name string) string
	Open   func(name string) (io.ReadCloser, error)

	made      map[string]*Command
	snapshots map[string]snapshot // by path
}

// Get returns the command of an entry with the given parameters, on the dataset
// of a label.
func (c *Commands) Get(entry Entry, params map[string]string, label string) (*Command, error) {
	args := Fill(entry.Args, params, label)
	if c.made == nil {
		c.made, c.snapshots = map[string]*Command{}, map[string]snapshot{}
	}
	id := fmt.Sprintf("%#v %q", entry, args)
	if made := c.made[id]; made != nil {
		return made, nil
	}
	program := Program{Args: entry.Args, Executable: args[0], Dir: c.Dir, Partial: entry.Partial}
	if filepath.Base(args[0]) != args[0] {
		program.Executable = c.Locate(args[0])
	}
	if _, err := os.Stat(program.Dir); errors.Is(err, os.ErrNotExist) {
		program.Dir = "" // It is a results folder without copied inputs.
	}
	parts := append([]string{strconv.FormatBool(entry.Partial)}, entry.Args...)
	if takes(entry.Args, params, dataset) {
		parts = append(parts, label)
	}
	var code []snapshot
	for _, name := range slices.Concat(entry.Depends, namedFiles(args, c.Locate)) {
		// Opening the file makes it one of the spec's inputs.
		file, err := c.Open(name)
		if err != nil {
			return nil, err
		}
		_ = file.Close()
		state, err := c.snapshot(c.Locate(name))
		if err != nil {
			return nil, err
		}
		parts = append(parts, name, state.checksum)
		if isScript(name) || slices.Contains(entry.Depends, name) {
			code = append(code, state)
		}
		if moved, ok := c.Moved[name]; ok && !filepath.IsLocal(name) {
			program.Moved = append(program.Moved, name, moved)
		}
	}
	// A program that is not installed fails its own runs, and no others.
	if path, err := exec.LookPath(program.Executable); err == nil {
		if state, err := c.snapshot(path); err == nil {
			parts = append(parts, state.checksum)
			code = append(code, state)
		}
	}
	c.made[id] = &Command{program, parts, code}
	return c.made[id], nil
}

func (c *Commands) snapshot(path string) (snapshot, error) {
	if state, ok := c.snapshots[path]; ok {
		return state, nil
	}
	state, err := takeSnapshot(path)
	if err == nil {
		c.snapshots[path] = state
	}
	return state, err
}
