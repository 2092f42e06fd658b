package machine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"
	"testing/fstest"
	"testing/synctest"
)

func TestCgroupCores(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  int
	}{
		"no cgroup":   {nil, 0},
		"no quota":    {map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/cpu.max": "max 100000\n"}, 0},
		"half a core": {map[string]string{"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/cpu.max": "50000 100000\n"}, 1},
		"a tighter parent": {map[string]string{
			"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/step/cpu.max": "800000 100000\n", "sys/fs/cgroup/job/cpu.max": "350000 100000\n",
		}, 3},
		"version 1, mounted at the container's own group": {map[string]string{
			"proc/self/cgroup": "5:cpuset:/x\n4:cpu,cpuacct:/docker/abc\n", "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "400000\n", "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
		}, 4},
	} {
		root := fstest.MapFS{}
		for file, text := range c.files {
			root[file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := cgroupCores(root); got != c.want {
			t.Errorf("%s: got %d cores, want %d", name, got, c.want)
		}
	}
}

func TestPoolServesInOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := newPool([]int{4, 5, 6, 7}, 4, nil)
		first, releaseFirst, _ := pool.Reserve(t.Context(), 1)
		second, releaseSecond, _ := pool.Reserve(t.Context(), 2)
		if !slices.Equal(slices.Concat(first, second), []int{4, 5, 6}) {
			t.Fatalf("got %v and %v", first, second)
		}
		large := make(chan []int, 1)
		go func() {
			all, _, _ := pool.Reserve(t.Context(), 64)
			large <- all
		}()
		synctest.Wait()
		briefly, cancel := context.WithTimeout(t.Context(), 1)
		defer cancel()
		if _, _, err := pool.Reserve(briefly, 1); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("a small request passed the large one: %v", err)
		}
		releaseSecond()
		releaseFirst()
		if all := <-large; !slices.Equal(all, []int{4, 5, 6, 7}) {
			t.Errorf("the large request got %v", all)
		}
	})
}

// hyperthreaded describes eight processors on four cores, numbered as siblings gives them.
func hyperthreaded(siblings func(id int) string) (processors []int, cores topology) {
	root := fstest.MapFS{}
	for id := range 8 {
		processors = append(processors, id)
		root[fmt.Sprintf("sys/devices/system/cpu/cpu%d/topology/thread_siblings_list", id)] = &fstest.MapFile{Data: []byte(siblings(id) + "\n")}
	}
	return processors, readTopology(root, processors)
}

func TestSeparatePhysicalCoresComeFirst(t *testing.T) {
	for name, c := range map[string]struct {
		siblings func(id int) string
		want     [][]int
	}{
		"siblings side by side": {func(id int) string { return fmt.Sprintf("%d-%d", id&^1, id|1) }, [][]int{{0, 2}, {4, 6, 5}, {0, 2, 4, 6, 1, 3, 5, 7}}},
		"siblings far apart":    {func(id int) string { return fmt.Sprintf("%d,%d", id%4, id%4+4) }, [][]int{{0, 1}, {2, 3, 6}, {0, 1, 2, 3, 4, 5, 6, 7}}},
	} {
		processors, cores := hyperthreaded(c.siblings)
		pool := newPool(processors, 8, cores)
		first, releaseFirst, _ := pool.Reserve(t.Context(), 2)
		second, releaseSecond, _ := pool.Reserve(t.Context(), 3)
		releaseFirst()
		releaseSecond()
		all, _, _ := pool.Reserve(t.Context(), 8)
		if got := [][]int{first, second, all}; !slices.EqualFunc(got, c.want, slices.Equal) || cores.count(processors) != 4 {
			t.Errorf("%s: got %v on %d cores, want %v", name, got, cores.count(processors), c.want)
		}
		for range 20 {
			if quota := newPool(processors, 3, cores).free; cores.count(quota) != 3 {
				t.Fatalf("%s: a quota of three got %v", name, quota)
			}
		}
	}
}

func TestRunsLeaveRoomForTheWorker(t *testing.T) {
	for memory, want := range map[int64]int64{0: 0, 512 << 20: 256 << 20, 1 << 30: 640 << 20, 10 << 30: 9 << 30} {
		if got := leaveRoom(memory); got != want {
			t.Errorf("of %d bytes, runs get %d, want %d", memory, got, want)
		}
	}
}
