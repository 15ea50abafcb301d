// Package arrayfile reads NumPy and MATLAB files as graphs, features or communities.
package arrayfile

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/commbench/commbench/datasets/internal/archive"
	"github.com/commbench/commbench/datasets/internal/matlab"
	"github.com/commbench/commbench/datasets/internal/ndarray"
	"github.com/commbench/commbench/datasets/internal/numpy"
	"github.com/commbench/commbench/internal/textio"
)

// The formats of files of arrays. They are told by their content, and never written.
const (
	npyFormat = "npy"
	npzFormat = "npz"
	matFormat = "mat"
)

// File is a NumPy or MATLAB file, whose variables are yet to be given roles.
type File struct {
	*textio.Reader // has no text; it words the errors and keeps the notes
	format         string
	variables      []ndarray.Variable // those that have not been taken
	missing        textio.Missing
	taken          []string // says what each of the others was taken for
}

// Open opens src if it is a NumPy or MATLAB file, gzipped or not.
// Otherwise f is nil, and text has all that src had.
func Open(src io.Reader, name string) (f *File, text io.Reader, err error) {
	const enough = 4 << 10 // for the start of gzip data to unpack
	in := bufio.NewReaderSize(src, enough)
	head, err := in.Peek(enough)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	gzipped := bytes.HasPrefix(head, []byte(archive.GzipMagic))
	if gzipped {
		head = gunzipHead(head)
	}
	f = &File{Reader: textio.Named(name)}
	switch {
	case bytes.HasPrefix(head, []byte(numpy.Magic)):
		f.format = npyFormat
	case matlab.Is(head):
		f.format = matFormat
	case textio.IsZip(head):
		f.format = npzFormat
	default:
		return nil, in, nil
	}
	if err := f.list(in, gzipped, archive.FileSize(src)); err != nil {
		return nil, nil, f.Errorf(0, "%w", err)
	}
	return f, nil, nil
}

// gunzipHead returns the first bytes that the start of gzip data unpacks to, if any.
func gunzipHead(packed []byte) []byte {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil
	}
	head := make([]byte, 512)
	n, _ := io.ReadFull(r, head) // Whoever reads the whole will meet any damage.
	return head[:n]
}

// list finds the variables. fileSize is that of the archive that src is in, or 0.
func (f *File) list(src io.Reader, gzipped bool, fileSize int) error {
	if gzipped {
		packed, err := archive.ReadAll(src, fileSize)
		if err != nil {
			return err
		}
		fileSize = cmp.Or(fileSize, len(packed))
		if src, err = archive.Gunzip(packed, fileSize); err != nil {
			return err
		}
	}
	if f.format == npyFormat {
		v, err := numpy.Read(src)
		f.variables = []ndarray.Variable{v}
		return err
	}
	data, err := archive.ReadAll(src, fileSize)
	if err != nil {
		return err
	}
	fileSize = cmp.Or(fileSize, len(data))
	if f.format == matFormat {
		f.variables, err = matlab.Read(data, fileSize)
		return err
	}
	z, err := archive.OpenZip(data, fileSize)
	if err != nil {
		return err
	}
	if f.variables, err = numpy.ReadNPZ(z); err == nil && len(f.variables) == 0 {
		return errors.New("this is a zip archive, which can stand only for a whole dataset; unpack it, and name the file that you mean")
	}
	return err
}

// firstNumber is the number of the first row in the program that wrote the file.
func (f *File) firstNumber() int {
	if f.format == matFormat {
		return 1
	}
	return 0
}

// shapeRule says which variables can have a role.
type shapeRule struct {
	needs string // the shape, in words
	// fits tests a variable that has a usual name for the role, and suggests one
	// whose name says nothing.
	fits, suggests func(ndarray.Variable) bool
}

// take removes and returns the variable that has a role, or nil if none has. A
// usual name comes before a name that ends in one, and that before the shape
// alone. Two variables with an equal claim are refused.
func (f *File) take(role ndarray.Role, rule shapeRule) (*ndarray.Variable, error) {
	var exact, partial, unnamed []ndarray.Variable
	for _, v := range f.variables {
		switch named, isExact := ndarray.RoleOf(v.Name); {
		case named == role && isExact:
			exact = append(exact, v)
		case named == role:
			partial = append(partial, v)
		case named == "" && v.Numbers != nil && rule.suggests(v):
			unnamed = append(unnamed, v)
		}
	}
	for _, claimants := range [][]ndarray.Variable{exact, partial, unnamed} {
		fitting := slices.DeleteFunc(slices.Clone(claimants), func(v ndarray.Variable) bool { return v.Unreadable != "" || !rule.fits(v) })
		switch {
		case len(fitting) > 1:
			return nil, f.Errorf(0, "more than one variable could be the %s: %s; keep one, such as the first: %s", role, describeVariables(fitting), f.lineThatRemoves(fitting[1:]))
		case len(fitting) == 1:
			f.use(fitting[0], string(role))
			return &fitting[0], nil
		case len(claimants) > 0:
			return nil, f.Errorf(0, "%s cannot be the %s, which must be %s; save it in that form, or leave it out: %s", describeVariable(claimants[0]), role, rule.needs, f.lineThatRemoves(claimants))
		}
	}
	return nil, nil
}

// require is take for a role that the file must fill. The only variable of a
// file has that role, whatever its name.
func (f *File) require(role ndarray.Role, rule shapeRule) (*ndarray.Variable, error) {
	if len(f.variables) == 1 && f.variables[0].Unreadable == "" && rule.fits(f.variables[0]) {
		v := f.variables[0]
		f.use(v, string(role))
		return &v, nil
	}
	v, err := f.take(role, rule)
	if err == nil && v == nil {
		err = f.Errorf(0, "nothing in the file can be the %s, which must be %s; it holds %s; save an array of that form", role, rule.needs, describeVariables(f.variables))
		if role == ndarray.Adjacency {
			err = fmt.Errorf("%w, or a variable edges of %s, with any weights in edge_weight", err, edgesRule.needs)
		}
	}
	return v, err
}

// takeNamed removes and returns the variable that has one of the names and the
// given number of rows, or nil.
func (f *File) takeNamed(purpose string, rows int, names ...string) *ndarray.Variable {
	for _, v := range f.variables {
		if slices.Contains(names, path.Base(v.Name)) && v.Rows == rows && v.Unreadable == "" {
			f.use(v, purpose)
			return &v
		}
	}
	return nil
}

func (f *File) use(v ndarray.Variable, purpose string) {
	f.variables = slices.DeleteFunc(f.variables, func(other ndarray.Variable) bool { return other.Name == v.Name })
	if v.Name != "" {
		f.taken = append(f.taken, fmt.Sprintf("%s as the %s", describeVariable(v), purpose))
	}
}

// noteChoices says what each variable was taken for.
func (f *File) noteChoices() {
	if len(f.taken) > 0 {
		f.Notef(0, "read %s", strings.Join(f.taken, ", "))
	}
	if len(f.variables) > 0 {
		f.Notef(0, "did not use %s", describeVariables(f.variables))
	}
}

// lineThatRemoves returns code that copies the file without some variables.
func (f *File) lineThatRemoves(variables []ndarray.Variable) string {
	var names []string
	for _, v := range variables {
		names = append(names, textio.QuoteMATLAB(v.Name))
	}
	if f.format == matFormat {
		return fmt.Sprintf("in MATLAB, s = rmfield(load(%s), {%s}); save('converted.mat', '-struct', 's', '-v7')", textio.QuoteMATLAB(f.Name()), strings.Join(names, ", "))
	}
	// Copying the members leaves any object array among them pickled.
	return fmt.Sprintf("in Python, import re, zipfile; a = zipfile.ZipFile(%q); b = zipfile.ZipFile('converted.npz', 'w'); "+
		"[b.writestr(m, a.read(m)) for m in a.namelist() if re.sub('([_.](data|indices|indptr|row|col|shape|format))?.npy$', '', m) not in [%s]]; b.close()",
		f.Name(), strings.Join(names, ", "))
}

func describeVariable(v ndarray.Variable) string {
	what := cmp.Or(v.Unreadable, fmt.Sprintf("%d by %d", v.Rows, v.Columns))
	if v.Strings != nil {
		what += ", text"
	}
	if v.Name == "" {
		return "one without a name (" + what + ")"
	}
	return fmt.Sprintf("%s (%s)", textio.Quote(v.Name), what)
}

func describeVariables(variables []ndarray.Variable) string {
	const most = 12
	var texts []string
	for _, v := range variables[:min(len(variables), most)] {
		texts = append(texts, describeVariable(v))
	}
	if len(variables) > most {
		texts = append(texts, fmt.Sprintf("and %d more", len(variables)-most))
	}
	return cmp.Or(strings.Join(texts, ", "), "no variable")
}

// readError names the file and the variable in a failure to read its values.
func (f *File) readError(v *ndarray.Variable, err error) error {
	if v.Name == "" {
		return f.Errorf(0, "%w", err)
	}
	return f.Errorf(0, "%s: %w", textio.Quote(v.Name), err)
}
