// Command soak runs a sweep the size of Bonaccorsi and Santangelo's on three workers, with no `submit wait`
// to help them. S3 refuses one request in twenty throughout, while workers are killed, Redis and S3 restart,
// and a Sentinel replaces Redis. Then it checks every stored coloring by itself.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"time"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

const (
	graphs  = 36
	repeats = 20
	workers = 3
	// refused is the share of S3's replies that are 503.
	refused = 0.05
	// giveUp ends a soak that hangs.
	giveUp = 15 * time.Minute
)

// The paper's five algorithms, with the thread counts at which each runs.
var algorithms = []struct {
	name, folder string
	threads      []int
}{
	{"greedy", "greedy_seed=1", []int{1}},
	{"seq-ldf", "seq-ldf", []int{1}},
	{"jp", "jp_seed=1", []int{2, 4, 8}},
	{"ldf", "ldf", []int{2, 4, 8}},
	{"ldf-plus", "ldf-plus", []int{2, 4, 8}},
}

var persistent = []string{"--appendonly", "yes"}

type soak struct {
	*testbed.Lab
	random   *rand.Rand
	workers  [workers]*testbed.Process
	sentinel *testbed.Service
	refusals atomic.Int64
}

func main() {
	seed := flag.Uint64("seed", 1, "seed for the graphs and the faults")
	rounds := flag.Int("rounds", 2, "how many times at most to go through the faults")
	flag.Parse()
	err := testbed.WithLab(func(lab *testbed.Lab) error {
		return (&soak{Lab: lab, random: rand.New(rand.NewPCG(*seed, 0))}).run(*rounds)
	}, persistent...)
	if err != nil {
		log.Fatal(err)
	}
}

func graphName(i int) string { return fmt.Sprintf("g%02d.graph", i) }

func (s *soak) generate() error {
	if err := os.Mkdir(filepath.Join(s.Dir, "graphs"), 0o777); err != nil {
		return err
	}
	for i := range graphs {
		size := i / 4
		recipe := [][2]string{
			{"rgg", fmt.Sprint("n=", 20000+10000*size)}, {"rmat", fmt.Sprint("scale=", 12+size/3)},
			{"mesh", fmt.Sprint("side=", 10+size)}, {"cliques", fmt.Sprint("n=", 3000+1000*size)},
		}[i%4]
		if err := s.Run("gen", recipe[0], "--param", recipe[1], "--seed", fmt.Sprint(s.random.Uint32()), "-o", "graphs/"+graphName(i)); err != nil {
			return err
		}
	}
	return nil
}

func (s *soak) run(rounds int) (err error) {
	if err := s.generate(); err != nil {
		return err
	}
	if s.sentinel, err = testbed.StartSentinel(filepath.Join(s.Dir, "sentinel"), s.Redis); err != nil {
		return err
	}
	defer s.sentinel.Stop()
	gateway := testbed.StartGateway(s.S3.Addr)
	defer gateway.Stop()
	gateway.Set(testbed.SlowDown(refused, s.random.Uint64(), &s.refusals))
	s.Env = []string{"AWS_ENDPOINT_URL=http://" + gateway.Addr, "COLORFLEET_REDIS=redis-sentinel://" + s.sentinel.Addr + "/" + testbed.SentinelMaster}

	var names []string
	for _, algorithm := range algorithms {
		names = append(names, algorithm.name)
	}
	start := time.Now()
	err = s.Run("--name", "soak", "--algo", strings.Join(names, ","), "--threads", "2,4,8", "--repeat", strconv.Itoa(repeats), "./graphs")
	for i := range s.workers {
		err = errors.Join(err, s.startWorker(i))
	}
	if err != nil {
		return err
	}
	faults, err := s.misbehave(rounds)
	if err != nil {
		return err
	}
	for ; s.missing() > 0; time.Sleep(time.Second) {
		if time.Since(start) > giveUp {
			return fmt.Errorf("%d runs still have no result after %s", s.missing(), giveUp)
		}
	}
	elapsed := time.Since(start).Round(time.Second)
	runs, err := checkSweep(filepath.Join(s.Dir, "graphs"), s.bucketDir())
	if err == nil {
		fmt.Printf("%d runs of %d repeats ended ok in %s, through %d faults and %d replies of 503; each has one result, and its stored coloring is proper\n",
			runs, repeats, elapsed, faults, s.refusals.Load())
	}
	return err
}

func (s *soak) bucketDir() string { return filepath.Join(s.S3.Dir, "results") }

// missing counts the runs that lack a result. It runs no submit, which might mend the queue.
func (s *soak) missing() (runs int) {
	for _, algorithm := range algorithms {
		runs += graphs * len(algorithm.threads)
	}
	return runs - len(storedResults(s.bucketDir()))
}

func (s *soak) startWorker(i int) (err error) {
	s.workers[i], err = s.Start(s.Worker, "--grace", "100ms", "--cache-dir", fmt.Sprint("cache-", i))
	return err
}
