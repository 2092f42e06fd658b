//go:build linux && slow

package integration

import (
	"testing"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

func TestSlowFailoverLosesNothing(t *testing.T) {
	f := newFleet(t)
	sentinel := testbed.Sentinel(t, f.redis)
	f.env = append(f.env, "COLORFLEET_REDIS=redis-sentinel://"+testbed.FreeAddress()+","+sentinel.Addr+"/"+testbed.SentinelMaster)
	f.faultyWorker()
	f.submit(0, "--name", "running", "--threads", "1,2", f.path("held.graph", testbed.Blocking), f.path("a.graph", 10), f.path("b.graph", 11))
	f.blocked(1)
	// Redis replicates after it has answered, so a failover can lose what it has confirmed.
	f.check(testbed.Failover(sentinel, f.redis, testbed.Redis(t), func() {
		f.submit(0, "--name", "lost", "--algo", "jp", "--seeds", "1..3", "--threads", "1", "a.graph")
	}))
	f.openGate()
	f.untilOK("running", 6)
	f.untilOK("lost", 3)
}
