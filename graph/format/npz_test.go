package format

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// npyArray writes an array as NumPy does.
func npyArray(descr, shape string, content any) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }\n", descr, shape)
	var array bytes.Buffer
	for _, part := range []any{[]byte("\x93NUMPY\x01\x00"), uint16(len(header)), []byte(header), content} {
		if err := binary.Write(&array, binary.LittleEndian, part); err != nil {
			panic(err)
		}
	}
	return array.String()
}

func npyIntegers(values ...int32) string {
	return npyArray("<i4", fmt.Sprint(len(values), ","), values)
}

// npzOf adds the format, the shape and the values to arrays given as names and contents.
func npzOf(t testing.TB, layout string, rows, columns int32, entries int, arrays ...string) string {
	return zipOf(t, slices.Concat(arrays, []string{
		"format.npy", npyArray("|S3", "", []byte(layout)), "shape.npy", npyIntegers(rows, columns), "data.npy", npyArray("<f8", fmt.Sprint(entries, ","), make([]float64, entries)),
	})...)
}

func pawNPZ(t testing.TB) string {
	return npzOf(t, "csr", 4, 4, 5, "indices.npy", npyIntegers(2, 1, 2, 2, 3), "indptr.npy", npyIntegers(0, 2, 3, 5, 5))
}

func TestNPZ(t *testing.T) {
	csr := func(indices, indptr string) string {
		return npzOf(t, "csr", 2, 2, 1, "indices.npy", indices, "indptr.npy", indptr)
	}
	pointers := npyIntegers(0, 1, 1)
	testExamples(t, "m", []example{
		{about: "csr", content: pawNPZ(t), want: pawFrom0},
		{about: "compressed", content: pack(t, ".gz", pawNPZ(t)), want: pawFrom0},
		{about: "in a zip archive", content: zipOf(t, "a/m.npz", pawNPZ(t)), want: pawFrom0},
		{about: "in a tar archive", content: tarOf(t, "README", "", "m.npz", pawNPZ(t)), want: pawFrom0},
		{about: "an array beside a graph", content: zipOf(t, "features.npy", pointers, "g.mtx", pawMTX), want: paw, warns: "features.npy"},

		{about: "rectangular", content: npzOf(t, "coo", 2, 3, 0), refuses: "2 by 3...problem=column"},
		{about: "by diagonals", content: npzOf(t, "dia", 2, 2, 0), refuses: `"dia"...csr_matrix`},
		{about: "dense", content: zipOf(t, "arr_0.npy", pointers), refuses: `"arr_0.npy"...no sparse matrix`},
		{about: "one array", content: pointers, refuses: "single NumPy array"},
		{about: "pickled", content: csr(npyArray("|O", "1,", []byte("\x80\x03.")), pointers), refuses: "indices...pickled"},
		{about: "fractions", content: csr(npyArray("<f4", "1,", float32(1)), pointers), refuses: "indices...not integers"},
		{about: "out of range", content: csr(npyIntegers(2), pointers), refuses: "indices holds 2...0 to 1"},
		{about: "negative", content: csr(npyIntegers(-1), pointers), refuses: "indices holds -1"},
		{about: "too few pointers", content: csr(npyIntegers(1), npyIntegers(0, 1)), refuses: "indptr has 2...call for 3"},
		{about: "falling pointers", content: csr(npyIntegers(1), npyIntegers(0, 1, 0)), refuses: "indptr...0 follows 1"},
		{about: "a cut array", content: csr(npyArray("<i4", "1,", int16(1)), pointers), refuses: "indices is cut short"},
	})
	content := pawNPZ(t)
	requireCutsRefused(t, npzName, content, len(content))
}

func TestNPZAsStored(t *testing.T) {
	byColumn := strings.Replace(npyArray("<i4", "2, 2", []int32{0, 2, 1, 0}), "False", "True ", 1)
	testMatrices(t, []example{
		{about: "csr, with zeros", content: pawNPZ(t), want: ".xx. ..x. ..xx ...."},
		{about: "csc", content: npzOf(t, "csc", 2, 3, 2, "indices.npy", npyIntegers(1, 0), "indptr.npy", npyIntegers(0, 1, 1, 2)), want: "..x x.."},
		{about: "coo", content: npzOf(t, "coo", 2, 3, 2, "row.npy", npyIntegers(0, 1), "col.npy", npyIntegers(2, 0)), want: "..x x.."},
		{about: "coo in one array", content: npzOf(t, "coo", 2, 3, 2, "coords.npy", npyArray("<i8", "2, 2", []int64{0, 1, 2, 0})), want: "..x x.."},
		{about: "and in Fortran's order", content: npzOf(t, "coo", 2, 3, 2, "coords.npy", byColumn), want: "..x x.."},
	})
}

// FuzzNPZ varies the arrays, since an archive's checksums would stop nearly every change to its bytes.
func FuzzNPZ(f *testing.F) {
	f.Add("csr", npyIntegers(2, 1, 0), npyIntegers(0, 2, 3, 3))
	f.Add("coo", npyIntegers(2, 1, 0), npyArray(">u2", "3L,", []uint16{0, 256, 512}))
	f.Fuzz(func(t *testing.T, layout, first, second string) {
		content := npzOf(t, layout, 3, 3, 3, "indices.npy", first, "indptr.npy", second, "row.npy", first, "col.npy", second)
		if file, err := readString(t, content, Options{}, 64); err == nil {
			requireWellFormed(t, file)
		} else if !isRefusal(err) {
			t.Fatal(err)
		}
	})
}
