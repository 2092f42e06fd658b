package queue

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
)

// This file alone decides which errors of Redis pass and which are final. Only a program that is
// starting takes any for final: one that runs waits, since an operator can mend them all.

// ACLRules are the rights that a user of Redis needs.
const ACLRules = "~asynq:* ~colorfleet:* +@all -@dangerous +info"

// ErrUnavailable wraps every error that comes from Redis and is not final.
var ErrUnavailable = errors.New("cannot use Redis")

// ErrReplica is for a server that is no master. A command that only reads can do without it.
var ErrReplica = errors.New("it is a read-only replica: give its master, or its Sentinels as redis-sentinel://HOST:PORT,HOST:PORT/MASTER")

// ErrNoMaster is for Sentinels that answer with no address.
var ErrNoMaster = errors.New("its Sentinels know no master of that name")

var (
	errCluster  = errors.New("it is part of a Redis Cluster, which colorfleet does not use: give a single server, or Sentinels")
	errSentinel = errors.New("it seems to be a Sentinel: write --redis redis-sentinel://HOST:PORT,HOST:PORT/MASTER")
	errLogin    = errors.New("check the user, password and database in --redis")
	errRights   = errors.New("the user lacks rights; it needs: ACL SETUSER NAME on >PASSWORD " + ACLRules)
)

// replies are known by their text, since asynq keeps no more of them and a script's come in many wrappings.
var replies = []struct {
	sign   string
	advice error
	final  bool
}{
	{"READONLY ", ErrReplica, true},
	{"MASTERDOWN ", ErrReplica, true},
	{"MOVED ", errCluster, true},
	{"CROSSSLOT ", errCluster, true},
	{"CLUSTERDOWN ", errCluster, true},
	{"in cluster mode", errCluster, true},
	{"get-master-addr-by-name", errors.New("it is no Sentinel: give the Sentinels' ports, or write redis://"), true},
	{"unknown command", errSentinel, true},
	{ErrNoMaster.Error(), ErrNoMaster, true},
	{"NOAUTH ", errLogin, true},
	{"WRONGPASS ", errLogin, true},
	{"DB index is out of range", errLogin, true},
	{"without any password configured", errLogin, true},
	{"DENIED ", errors.New("give Redis a password"), true},
	// Those who only watch a fleet can do with fewer rights.
	{"NOPERM ", errRights, false},
	{"user executing the script", errRights, false},
	{"ACL failure in script", errRights, false},
	{"OOM command", errors.New("its memory is full: raise maxmemory, or remove what else it holds"), false},
	{"MISCONF ", errors.New("it cannot write to its disk"), false},
	{"NOREPLICAS ", errors.New("it has fewer replicas than min-replicas-to-write"), false},
	{"max number of clients", errors.New("raise its maxclients"), false},
	{"WRONGTYPE ", errors.New("another program has written to the keys of asynq or colorfleet"), false},
}

// explain adds the cause and the next step to an error, where they are known.
func explain(err error) (final bool, explained error) {
	if _, untrusted := errors.AsType[*tls.CertificateVerificationError](err); untrusted {
		return true, fmt.Errorf("it is not trusted: %w (--redis-ca names other authorities)", err)
	}
	for _, reply := range replies {
		if strings.Contains(err.Error(), reply.advice.Error()) {
			return reply.final, err
		}
		if strings.Contains(err.Error(), reply.sign) {
			return reply.final, fmt.Errorf("%w (%w)", reply.advice, err)
		}
	}
	return false, err
}

// Wrap marks a non-nil error as coming from Redis, and explains it.
func Wrap(err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	_, err = explain(err)
	return fmt.Errorf("%w: %w", ErrUnavailable, err)
}

// AtStart judges an error of the first contact with the Redis at an address.
func AtStart(address string, err error) error {
	final, err := explain(err)
	if final {
		return fmt.Errorf("the Redis at %s cannot be used: %w", address, err)
	}
	return Wrap(fmt.Errorf("%s is unreachable: %w", address, err))
}

// HungUp reports whether a server took a connection and ended it without a reply.
func HungUp(err error) bool {
	failed, ok := errors.AsType[*net.OpError](err)
	return errors.Is(err, io.EOF) || ok && failed.Op != "dial" && !failed.Timeout()
}
