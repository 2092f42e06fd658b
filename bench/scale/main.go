// Command scale measures a fleet at scale and under faults, on a real Redis and a real S3 server. It needs Linux.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

// giveUp bounds each wait.
const giveUp = 5 * time.Minute

func main() {
	tasks := flag.Int("tasks", 10000, "tasks in the sweep that measures the rate, in hundreds")
	only := flag.String("only", "rate", "what to measure, with commas between: rate, status, link, million, recovery")
	programs := flag.String("programs", "", "measure the submit and worker in this `folder`, such as another release's")
	flag.Parse()
	measurements := map[string]func(*testbed.Lab) error{
		"rate":   func(lab *testbed.Lab) error { return measureRate(lab, max(1, *tasks/graphs)*graphs) },
		"status": measureStatus, "link": measureLink, "million": measureMillion, "recovery": measureRecovery,
	}
	for name := range strings.SplitSeq(*only, ",") {
		if measurements[name] == nil {
			log.Fatalf("-only: there is no measurement %q", name)
		}
		err := testbed.WithLab(func(lab *testbed.Lab) error {
			if *programs != "" {
				folder, err := filepath.Abs(*programs)
				if err != nil {
					return err
				}
				lab.Submit, lab.Worker = filepath.Join(folder, "submit"), filepath.Join(folder, "worker")
			}
			if err := lab.Run("gen", "gnp", "--param", "n=100", "--param", "p=0.1", "-o", tinyGraph); err != nil {
				return err
			}
			return measurements[name](lab)
		})
		if err != nil {
			log.Fatal(err)
		}
	}
}

const tinyGraph = "tiny.graph"

// tinySweep returns the arguments that submit a sweep of so many tiny tasks.
func tinySweep(name string, tasks int, more ...string) []string {
	return slices.Concat([]string{"--name", name, "--algo", "greedy", "--seeds", fmt.Sprint("1..", tasks), tinyGraph}, more)
}

func timed(do func() error) (seconds float64, err error) {
	start := time.Now()
	err = do()
	return time.Since(start).Seconds(), err
}

func until(holds func() bool) error {
	for deadline := time.Now().Add(giveUp); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			return errors.New("waited in vain for " + giveUp.String())
		}
	}
	return nil
}

// memory returns a figure of /proc/PID/status in MiB, or 0 once the process has ended.
func memory(process *testbed.Process, name string) int {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", process.PID()))
	match := regexp.MustCompile(name + `:\s*(\d+)`).FindSubmatch(status)
	if match == nil {
		return 0
	}
	kilobytes, _ := strconv.Atoi(string(match[1]))
	return kilobytes >> 10
}
