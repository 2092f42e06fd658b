package npy

import (
	"errors"
	"strings"
	"testing"
)

func open(header, content string) (*Array, error) {
	return Open(strings.NewReader(Magic + "\x02\x00" + string([]byte{byte(len(header)), 0, 0, 0}) + header + content))
}

func TestIntegersOfEveryKind(t *testing.T) {
	for descr, want := range map[string]int64{"|u1": 0xfe, "|i1": -2, "<u2": 0x01fe, ">i2": -0x01ff, "<i4": 0x01fe, ">u4": 0xfe010000, "<i8": 0x01fe} {
		a, err := open(`{"shape": (2, 3), "fortran_order": True, "descr": "`+descr+`"}`, "\xfe\x01\x00\x00\x00\x00\x00\x00")
		if err != nil {
			t.Fatal(err)
		}
		if got, err := a.Next(); got != want || err != nil || a.Len != 6 || !a.Fortran {
			t.Errorf("%s: got %d and %v from %+v, want %d", descr, got, err, a, want)
		}
	}
}

func TestText(t *testing.T) {
	for descr, content := range map[string]string{"|S2": "ab", "<U2": "a\x00\x00\x00b\x00\x00\x00"} {
		a, err := open("{'descr': '"+descr+"', 'shape': ()}", content)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := a.Text(); got != "ab" || err != nil || a.Len != 1 {
			t.Errorf("%s: got %q and %v", descr, got, err)
		}
	}
}

func TestBadHeaders(t *testing.T) {
	for _, header := range []string{
		"", "{'descr': '<i4'}", "{'descr': [('a', '<i4')], 'shape': ()}", "{'descr': '<i0', 'shape': ()}",
		"{'descr': '<i4', 'shape': (-1,)}", "{'descr': '<i4', 'shape': (4294967296, 4294967296)}",
	} {
		if _, err := open(header, ""); !errors.Is(err, errHeader) {
			t.Errorf("%s: got %v", header, err)
		}
	}
}
