package colorers

import (
	"testing"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/internal/testbed/corpus"
)

func TestCorpus(t *testing.T) {
	for _, row := range corpus.Rows(t) {
		if row.Outcome == corpus.Refuse || raceDetector && row.Edges > 20_000 {
			continue
		}
		t.Run(row.File, func(t *testing.T) {
			t.Parallel()
			file, err := format.ReadFile(t.Context(), row.Path, format.Options{})
			if err != nil {
				t.Fatal(err)
			}
			digests := map[string]string{
				"first-fit": row.FirstFitDigest, "pipeline": row.FirstFitDigest,
				"seq-ldf": row.LDFDigest, "ldf": row.LDFDigest, "ldf-plus": row.LDFDigest,
			}
			for _, spec := range defaultSpecs() {
				got := colored(t, file.Graph, spec, 2, 1)
				if want, ok := digests[spec]; ok && corpus.Digest(got.Colors) != want {
					t.Errorf("%s gives the wrong coloring", spec)
				}
				if peels := spec == "sdl" || spec == "seq-sdl"; peels && row.Degeneracy > 0 && got.NumColors > row.Degeneracy+1 {
					t.Errorf("%s uses %d colors at a degeneracy of %d", spec, got.NumColors, row.Degeneracy)
				}
			}
			for _, threads := range []int{1, 4, 8} {
				if corpus.Digest(colored(t, file.Graph, "ldf-plus", threads, 0).Colors) != row.LDFDigest {
					t.Errorf("ldf-plus at %d threads gives the wrong coloring", threads)
				}
			}
			if got := colored(t, file.Graph, "ldf-plus ties=high", 3, 0).NumColors; got != row.LDFTiesHigh {
				t.Errorf("ties=high uses %d colors, want %d", got, row.LDFTiesHigh)
			}
		})
	}
}
