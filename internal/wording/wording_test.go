package wording

import "testing"

func TestSeconds(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "0s", 40e-9: "40ns", 999.6e-9: "1.00µs", 12.34e-6: "12.3µs", 0.0009996: "1.00ms", 0.009996: "10.0ms",
		0.1234: "123ms", 1: "1.00s", 99.94: "99.9s", 119.7: "2m00s", 3599.6: "1h00m", 7500: "2h05m",
	} {
		if got := Seconds(seconds); got != want {
			t.Errorf("Seconds(%g) = %q, want %q", seconds, got, want)
		}
	}
}

func TestBytes(t *testing.T) {
	for n, want := range map[int64]string{
		0: "0B", 999: "999B", 1024: "1.00KiB", 1<<20 - 1: "1.00MiB", 25 << 19: "12.5MiB", 300 << 30: "300GiB", 1<<63 - 1: "8.00EiB",
	} {
		if got := Bytes(n); got != want {
			t.Errorf("Bytes(%d) = %q, want %q", n, got, want)
		}
	}
}

func TestPrintable(t *testing.T) {
	for text, want := range map[string]string{
		`C:\größe "图".mtx`: `C:\größe "图".mtx`,
		"a\nb\tc\r":        `a\nb\tc\r`,
		"\x1b[2Jx":         `\x1b[2Jx`,
		"a\u202eb\u2028":   `a\u202eb\u2028`,
		"\xff\u009b\ufffd": `\xff\u009b` + "\ufffd",
	} {
		if got := Printable(text); got != want {
			t.Errorf("Printable(%q) = %q, want %q", text, got, want)
		}
	}
}
