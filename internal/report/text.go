package report

import (
	"bufio"
	"fmt"
)

func writeText(w *bufio.Writer, s *Study, _ Loader) error {
	for i, t := range All(s) {
		fmt.Fprint(w, When(i > 0, "\n"))
		t.WriteText(w)
	}
	return nil
}
