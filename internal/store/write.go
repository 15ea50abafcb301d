package store

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/commbench/commbench/graph"
)

// syncInterval bounds how often a writer waits for the disk. A record reaches
// the operating system at once, so it survives the death of the process.
const syncInterval = time.Second

// Writer appends records to one new file, which it makes on first use. It is
// safe for concurrent use.
type Writer struct {
	dir, build string

	mutex  sync.Mutex
	file   *os.File
	synced time.Time
	err    error
}

// NewWriter returns a writer for the results folder dir. build identifies the program.
func NewWriter(dir, build string) *Writer { return &Writer{dir: dir, build: build} }

// Encode returns the line that stores a run. result is nil for one that failed.
func Encode(record *Record, result *graph.Result) ([]byte, error) {
	head, err := json.Marshal(record)
	if err != nil {
		return nil, err
	}
	body, err := json.Marshal(flatten(result))
	if err != nil {
		return nil, err
	}
	payload := append(append(head, '\t'), body...)
	return fmt.Appendf(make([]byte, 0, len(payload)+checksumWidth+2), "%08x\t%s\n", crc32.ChecksumIEEE(payload), payload), nil
}

// Append stores a run.
func (w *Writer) Append(record *Record, result *graph.Result) error {
	line, err := Encode(record, result)
	if err != nil {
		return err
	}
	return w.AppendLines(line)
}

// AppendLines stores lines that [Encode] made. After an error the writer refuses
// further ones, since its file may end in a torn line.
func (w *Writer) AppendLines(lines []byte) error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if w.err == nil {
		w.err = w.write(lines)
	}
	return w.err
}

func (w *Writer) write(line []byte) error {
	if w.file == nil {
		if err := w.create(); err != nil {
			return err
		}
	}
	if _, err := w.file.Write(line); err != nil {
		return err
	}
	if time.Since(w.synced) < syncInterval {
		return nil
	}
	w.synced = time.Now()
	return w.file.Sync()
}

func (w *Writer) create() error {
	if err := os.MkdirAll(filepath.Join(w.dir, folder), 0o777); err != nil {
		return err
	}
	files, err := Files(w.dir)
	if err != nil {
		return err
	}
	// A sequence number orders the files where clocks disagree.
	sequence := 0
	for _, name := range files {
		digits, _, _ := strings.Cut(name, "-")
		if n, err := strconv.Atoi(digits); err == nil {
			sequence = max(sequence, n)
		}
	}
	name := fmt.Sprintf("%08d-%.12s-%s%s", sequence+1, w.build, strings.ToLower(rand.Text()[:8]), extension)
	w.file, err = os.OpenFile(filepath.Join(w.dir, folder, name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	return err
}

// Close puts every record on the disk.
func (w *Writer) Close() error {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	w.err = os.ErrClosed
	if w.file == nil {
		return nil
	}
	return errors.Join(w.file.Sync(), w.file.Close())
}
