//go:build !linux

package supervise

import "os"

// EndMarked does nothing on this system.
func EndMarked(string) {}

type meter struct{}

func newMeter() *meter { return &meter{} }

func (*meter) sample(int) int64 { return 0 }

func (*meter) total(ended *os.ProcessState) Usage {
	if ended == nil {
		return Usage{}
	}
	peak := peakResident(ended)
	return Usage{CPU: ended.UserTime() + ended.SystemTime(), PeakResident: peak, PeakVirtual: peak}
}
