// Package archive reads compressed files in memory, within limits, and finds the
// members of a zip archive that make a dataset. It never writes to disk.
package archive

import (
	"archive/zip"
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/ndarray"
	"github.com/commbench/commbench/internal/textio"
)

// GzipMagic starts gzip data.
const GzipMagic = "\x1f\x8b"

// Zip is an open archive.
type Zip struct {
	members  map[string]*zip.File
	fileSize int
}

// OpenZip reads the list of members. fileSize is the size on disk of the file
// that data came from, which sets the [Limit].
func OpenZip(data []byte, fileSize int) (*Zip, error) {
	r, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, fmt.Errorf("the archive is damaged or cut short (%w); copy or download it again", err)
	}
	z := &Zip{members: map[string]*zip.File{}, fileSize: fileSize}
	for _, f := range r.File {
		name := path.Clean(strings.ReplaceAll(f.Name, `\`, "/"))
		switch {
		case name == "/": // Some programs list the top folder.
		case path.IsAbs(name) || strings.HasPrefix(name+"/", "../") || strings.Index(name, ":") == 1:
			return nil, fmt.Errorf("the path of the member %s leads outside the archive, which is a sign of a harmful file; get the data from another source", textio.Quote(f.Name))
		case f.Mode().IsDir() || strings.HasSuffix(f.Name, `\`) || isHidden(name):
		case z.members[name] != nil:
			return nil, fmt.Errorf("the archive has two members named %s; make it again with one", textio.Quote(name))
		default:
			z.members[name] = f
		}
	}
	return z, nil
}

// isHidden reports whether a member is one that a file manager or Git adds.
func isHidden(name string) bool {
	return strings.Contains("/"+name, "/.") || strings.Contains("/"+name, "/__MACOSX/")
}

// Names returns the paths of the members in order, without folders and hidden files.
func (z *Zip) Names() []string { return slices.Sorted(maps.Keys(z.members)) }

// Peek opens a member without a check of its size, to read a short header.
func (z *Zip) Peek(name string) (io.Reader, error) {
	const encrypted = 1 // a bit of the flags
	f := z.members[name]
	switch {
	case f == nil:
		return nil, fs.ErrNotExist
	case f.Flags&encrypted != 0:
		return nil, errors.New("the member needs a password; unpack the archive first")
	case !f.Mode().IsRegular():
		return nil, errors.New("the member is a link, which may lead outside the archive; pack the file itself")
	}
	r, err := f.Open() // It reads from memory, and so need not be closed.
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, errors.New("the member is compressed other than with deflate; unpack the archive first")
	} else if err != nil {
		return nil, ndarray.ReadError(err)
	}
	return r, nil
}

// Open opens a member that is within the limit. Package zip holds the member to
// the size that it claims, and tests its checksum when it is read to the end.
func (z *Zip) Open(name string) (*Member, error) {
	r, err := z.Peek(name)
	if err != nil {
		return nil, err
	}
	f := z.members[name]
	if err := CheckExpansion(r, f.UncompressedSize64, z.fileSize); err != nil {
		return nil, err
	}
	if r, err = z.Peek(name); err != nil {
		return nil, err
	}
	in := bufio.NewReader(r)
	if head, _ := in.Peek(len(GzipMagic)); string(head) == GzipMagic {
		// Text readers take gzip by themselves, and so the two ratios would multiply.
		packed, err := ReadAll(in, z.fileSize)
		if err != nil {
			return nil, err
		}
		return Gunzip(packed, z.fileSize)
	}
	return &Member{in, z.fileSize}, nil
}

// Member is the unpacked content of a compressed file.
type Member struct {
	src      io.Reader
	fileSize int
}

// Read says in words for the user why data cannot be unpacked.
func (m *Member) Read(p []byte) (int, error) {
	n, err := m.src.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = ndarray.ReadError(err)
	}
	return n, err
}

// FileSize returns the size on disk of the outermost file. It sets the limit for
// whatever is compressed once more inside the member.
func (m *Member) FileSize() int { return m.fileSize }

// Close does nothing, since the member is read from memory.
func (m *Member) Close() error { return nil }

// FileSize returns the result of the FileSize method of src, or 0 if it has none
// and so is not inside a compressed file.
func FileSize(src io.Reader) int {
	if member, ok := src.(interface{ FileSize() int }); ok {
		return member.FileSize()
	}
	return 0
}

// Gunzip opens gzip data that is within the limit.
func Gunzip(packed []byte, fileSize int) (*Member, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, ndarray.ReadError(err)
	}
	if err := countExpansion(r, Limit(fileSize)); err != nil {
		return nil, err
	}
	if err := r.Reset(bytes.NewReader(packed)); err != nil {
		return nil, ndarray.ReadError(err)
	}
	in := bufio.NewReader(r)
	if head, _ := in.Peek(len(GzipMagic)); string(head) == GzipMagic {
		return nil, errors.New("the data is gzipped twice; unpack it first")
	}
	return &Member{in, fileSize}, nil
}

// ReadAll returns the whole of a member, or of a plain file if fileSize is 0.
// Zeros take memory here, so they count in full against the limit.
func ReadAll(member io.Reader, fileSize int) ([]byte, error) {
	if fileSize == 0 {
		return io.ReadAll(member)
	}
	data, err := io.ReadAll(io.LimitReader(member, int64(Limit(fileSize))+1))
	if err != nil {
		return nil, ndarray.ReadError(err)
	}
	if len(data) > Limit(fileSize) {
		return nil, ErrExpands
	}
	return data, nil
}
