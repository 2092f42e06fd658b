package testbed

import (
	"errors"
	"fmt"
	"go/build"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/minio/minio-go/v7/pkg/credentials"

	"github.com/colorfleet/colorfleet/objstore"
)

// The credentials of the S3 server.
const (
	AccessKey = "test-access-key"
	SecretKey = "test-secret-key-4f9a"
)

// SentinelMaster is the name under which a Sentinel knows its master.
const SentinelMaster = "fleet"

const startTimeout = 30 * time.Second

// ErrNotInstalled is for a server that this machine lacks.
var ErrNotInstalled = errors.New("not installed; .ci/run installs it")

// Service is a server that keeps its address and directory over restarts.
type Service struct {
	Addr string
	Dir  string

	program string
	args    []string
	process *Process
}

const lowestPort, ports = 15000, 15000

// Ports are taken in turn from a random start, so that no test gets the port of another's server that is starting or stopped.
var (
	portOffset = rand.Int64N(ports)
	portsTaken atomic.Int64
)

// FreeAddress returns an unused loopback address. Its port is below those that
// outgoing connections get, so that none takes it while its server restarts.
func FreeAddress() string {
	for {
		address := "127.0.0.1:" + strconv.FormatInt(lowestPort+(portOffset+portsTaken.Add(1))%ports, 10)
		if listener, err := net.Listen("tcp", address); err == nil {
			_ = listener.Close()
			return address
		}
	}
}

// StartRedis starts redis-server without persistence. Further arguments override that, and
// PORT among them stands for the port.
func StartRedis(dir string, more ...string) (*Service, error) {
	address := FreeAddress()
	_, port, _ := net.SplitHostPort(address)
	args := append([]string{"--bind", "127.0.0.1", "--port", "PORT", "--save", "", "--repl-diskless-sync-delay", "0", "--dir", dir}, more...)
	for i := range args {
		if args[i] == "PORT" {
			args[i] = port
		}
	}
	return startService("redis-server", address, dir, args)
}

// StartSentinel starts a Sentinel that watches a master under the name SentinelMaster, and decides
// on a failover alone. Further lines go into its configuration, where PORT stands for the port.
func StartSentinel(dir string, master *Service, more ...string) (*Service, error) {
	address, file := FreeAddress(), filepath.Join(dir, "sentinel.conf")
	_, port, _ := net.SplitHostPort(address)
	lines := append([]string{
		"bind 127.0.0.1", "port PORT",
		fmt.Sprint("sentinel monitor ", SentinelMaster, " ", strings.Replace(master.Addr, ":", " ", 1), " 1"),
		"sentinel down-after-milliseconds " + SentinelMaster + " 2000", "sentinel failover-timeout " + SentinelMaster + " 5000",
	}, more...)
	text := strings.ReplaceAll(strings.Join(lines, "\n")+"\n", " PORT\n", " "+port+"\n")
	if err := errors.Join(os.MkdirAll(dir, 0o777), os.WriteFile(file, []byte(text), 0o666)); err != nil {
		return nil, err
	}
	return startService("redis-sentinel", address, dir, []string{file})
}

// ReplicaOf returns the arguments that make a Redis follow a master.
func ReplicaOf(master *Service) []string {
	host, port, _ := net.SplitHostPort(master.Addr)
	return []string{"--replicaof", host, port}
}

// StartS3 starts versitygw, whose buckets are the directories in dir.
func StartS3(dir string) (*Service, error) {
	address := FreeAddress()
	return startService("versitygw", address, dir, []string{"--access", AccessKey, "--secret", SecretKey, "--port", address, "--quiet", "posix", dir})
}

func startService(name, address, dir string, args []string) (*Service, error) {
	program, err := exec.LookPath(name)
	if err != nil {
		if program, err = exec.LookPath(filepath.Join(build.Default.GOPATH, "bin", name)); err != nil {
			return nil, fmt.Errorf("%s is %w", name, ErrNotInstalled)
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	s := &Service{Addr: address, Dir: dir, program: program, args: args}
	return s, s.Start()
}

// Start starts a stopped service, and waits until it answers.
func (s *Service) Start() (err error) {
	if s.process, err = Start(s.Dir, nil, s.program, s.args...); err != nil {
		return err
	}
	for deadline := time.Now().Add(startTimeout); time.Now().Before(deadline) && !s.process.Ended(); time.Sleep(10 * time.Millisecond) {
		if s.answers() {
			return nil
		}
	}
	s.Stop()
	return fmt.Errorf("%s did not start: %s%s", s.program, &s.process.Stdout, &s.process.Stderr)
}

// answers asks for more than a connection, which a socket that only tests the port would accept too.
func (s *Service) answers() bool {
	conn, err := net.Dial("tcp", s.Addr)
	if err != nil {
		return false
	}
	defer func() { _ = conn.Close() }()
	if slices.Contains(s.args, "--tls-port") || filepath.Base(s.program) == "redis-sentinel" { // under TLS, which a Sentinel's file may ask for, plain text gets no answer
		return true
	}
	// Redis replies to this, and an HTTP server refuses it.
	_ = conn.SetDeadline(time.Now().Add(time.Second))
	_, _ = conn.Write([]byte("PING\r\n\r\n"))
	n, _ := conn.Read(make([]byte, 1))
	return n > 0
}

// Stop kills the service.
func (s *Service) Stop() { s.process.Kill() }

// S3Client returns a client of the S3 server at an address.
func S3Client(address string, stallTimeout time.Duration) (*objstore.S3, error) {
	return objstore.NewS3(objstore.S3Options{
		Endpoint: "http://" + address, Credentials: credentials.NewStaticV4(AccessKey, SecretKey, ""), StallTimeout: stallTimeout,
	})
}

// S3Env returns the environment that leads colorfleet to the S3 server at an address.
func S3Env(address string) []string {
	return []string{"AWS_ENDPOINT_URL=http://" + address, "AWS_ACCESS_KEY_ID=" + AccessKey, "AWS_SECRET_ACCESS_KEY=" + SecretKey}
}

// Redis starts Redis for the length of a test, or skips the test if it is not installed.
func Redis(t testing.TB, more ...string) *Service {
	t.Helper()
	return forTest(t, func(dir string) (*Service, error) { return StartRedis(dir, more...) })
}

// Sentinel starts a Sentinel for the length of a test, or skips the test if it is not installed.
func Sentinel(t testing.TB, master *Service, more ...string) *Service {
	t.Helper()
	return forTest(t, func(dir string) (*Service, error) { return StartSentinel(dir, master, more...) })
}

// S3 starts the S3 server for the length of a test, or skips the test if it is not installed.
func S3(t testing.TB) *Service {
	t.Helper()
	return forTest(t, StartS3)
}

func forTest(t testing.TB, start func(dir string) (*Service, error)) *Service {
	t.Helper()
	service, err := start(t.TempDir())
	if errors.Is(err, ErrNotInstalled) {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(service.Stop)
	return service
}
