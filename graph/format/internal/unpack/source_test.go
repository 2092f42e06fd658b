package unpack

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/colorfleet/colorfleet/graph/format/internal/budget"
)

func TestPackedMemberCanBeOpenedTwice(t *testing.T) {
	for _, c := range compressions {
		if c.Writer == nil {
			continue
		}
		var file bytes.Buffer
		archive := zip.NewWriter(&file)
		_, otherErr := archive.Create("other")
		member, memberErr := archive.Create("wanted")
		packer, err := c.Writer(member)
		if err := errors.Join(otherErr, memberErr, err); err != nil {
			t.Fatal(err)
		}
		_, err = io.WriteString(packer, "1 2\n")
		s := &Source{Ctx: t.Context(), Budget: budget.New(0), Threads: 1}
		if err := errors.Join(err, packer.Close(), archive.Close()); err != nil {
			t.Fatal(err)
		}
		s.File = io.NewSectionReader(bytes.NewReader(file.Bytes()), 0, int64(file.Len()))
		if err := s.FindMember(func(members []Member) (*Member, error) { return &members[1], nil }); err != nil {
			t.Fatal(err)
		}
		for range 2 {
			content, err := s.Open()
			if err != nil {
				t.Fatal(err)
			}
			if text, err := io.ReadAll(content); err != nil || string(text) != "1 2\n" || !s.Packed {
				t.Errorf("%s: got %q and %v", c.Name, text, err)
			}
		}
		s.Close()
	}
}
