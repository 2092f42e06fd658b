package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/redis/go-redis/v9"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

// The link to Redis has a round trip of 30 ms, and carries 10 Mbit/s each way.
const (
	linkDelay = 15 * time.Millisecond
	byteTime  = 800 * time.Nanosecond
)

// measureLink submits over a slow link, to an empty queue and then to one that holds 150,000 tasks of others.
func measureLink(lab *testbed.Lab) error {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }()
	go relay(listener, lab.Redis.Addr)
	slowly := func(what string, args ...string) error {
		seconds, err := timed(func() error { return lab.Run(append(args, "--redis", listener.Addr().String())...) })
		fmt.Printf("at 30 ms and 10 Mbit/s, %s: %.2f s\n", what, seconds)
		return err
	}
	if err := slowly("submitting 100,000 tasks", tinySweep("first", 100_000)...); err != nil {
		return err
	}
	err = withRedis(lab, func(ctx context.Context, client *redis.Client) error {
		const fill = `for i = 1, 150000 do redis.call("LPUSH", KEYS[1], "another_sweep:" .. i .. ":a.graph:jp_seed=" .. i .. ":0123456789") end return 0`
		return client.Eval(ctx, fill, []string{"asynq:{default}:pending"}).Err()
	})
	if err == nil {
		err = slowly("submitting 300 tasks behind 150,000", tinySweep("second", 300)...)
	}
	if err == nil {
		err = slowly("their status", "status", "second")
	}
	if err == nil {
		err = slowly("submitting 100,000 tasks behind 150,000", tinySweep("third", 100_000)...)
	}
	return err
}

func relay(listener net.Listener, address string) {
	for {
		client, err := listener.Accept()
		if err != nil {
			return
		}
		server, err := net.Dial("tcp", address)
		if err != nil {
			_ = client.Close()
			continue
		}
		go carry(server, client)
		go carry(client, server)
	}
}

// carry copies one direction of a connection, as slowly as the link would.
func carry(to io.WriteCloser, from io.Reader) {
	type packet struct {
		data []byte
		due  time.Time
	}
	inFlight := make(chan packet, 64)
	defer close(inFlight)
	go func() {
		for p := range inFlight {
			time.Sleep(time.Until(p.due))
			_, _ = to.Write(p.data)
		}
		_ = to.Close()
	}()
	for {
		data := make([]byte, 16<<10)
		n, err := from.Read(data)
		if err != nil {
			return
		}
		time.Sleep(time.Duration(n) * byteTime)
		inFlight <- packet{data[:n], time.Now().Add(linkDelay)}
	}
}
