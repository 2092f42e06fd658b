package queue

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"github.com/hibiken/asynq"
	"github.com/redis/go-redis/v9"
)

func decodeRoster(profiles []string) (roster Roster) {
	for _, text := range profiles {
		if profile := new(Profile); json.Unmarshal([]byte(text), profile) == nil {
			roster = append(roster, profile)
		}
	}
	return roster
}

func readRoster(ctx context.Context, client redis.UniversalClient, queue string) (Roster, error) {
	profiles, err := rosterScript.run(ctx, client, queue, workerLife.Milliseconds()).StringSlice()
	return decodeRoster(profiles), Wrap(err)
}

func (r Roster) find(server *asynq.ServerInfo) *Profile {
	for _, p := range r {
		if p.Host == server.Host && p.PID == server.PID {
			return p
		}
	}
	return nil
}

// Serving returns the live workers of the sweep's queue, and how many more there are of the first release, which are on no roster.
func (e *Entry) Serving(ctx context.Context) (roster Roster, outdated int, err error) {
	servers, err := asynq.NewInspectorFromRedisClient(e.redis).Servers()
	if err != nil {
		return nil, 0, Wrap(err)
	}
	roster, err = readRoster(ctx, e.redis, e.Queue)
	for _, server := range servers {
		if server.Status == "active" && server.Queues[e.Queue] > 0 && roster.find(server) == nil {
			outdated++
		}
	}
	return roster, outdated, err
}

// Worker is a live worker process.
type Worker struct {
	*asynq.ServerInfo
	// Cores, MemoryLimit and Colorers are those of its Profile, and zero for a worker of the first release.
	Cores       int
	MemoryLimit int64
	Colorers    map[string]string
	Doing       []*Activity
}

// Workers lists the live workers by host and process id.
func Workers(ctx context.Context, client *redis.Client) ([]Worker, error) {
	servers, err := asynq.NewInspectorFromRedisClient(client).Servers()
	if err != nil {
		return nil, Wrap(err)
	}
	var queues []string
	workers := make([]Worker, len(servers))
	for i, server := range servers {
		workers[i].ServerInfo = server
		for name := range server.Queues {
			queues = append(queues, name)
		}
	}
	slices.Sort(queues)
	for _, name := range slices.Compact(queues) {
		if err := describeWorkers(ctx, client, name, workers); err != nil {
			return nil, err
		}
	}
	slices.SortFunc(workers, func(a, b Worker) int { return cmp.Or(cmp.Compare(a.Host, b.Host), cmp.Compare(a.PID, b.PID)) })
	return workers, nil
}

// describeWorkers adds what one queue knows of its workers.
func describeWorkers(ctx context.Context, client *redis.Client, queue string, workers []Worker) error {
	roster, err := readRoster(ctx, client, queue)
	if err != nil {
		return err
	}
	for i := range workers {
		if w, p := &workers[i], roster.find(workers[i].ServerInfo); p != nil {
			w.Cores, w.MemoryLimit, w.Colorers = p.Cores, p.MemoryLimit, p.Colorers
		}
	}
	ids, err := client.LRange(ctx, asynqKey(queue, "active"), 0, -1).Result()
	if err != nil {
		return Wrap(err)
	}
	for _, id := range ids {
		activity, err := readActivity(ctx, client, id)
		if err != nil {
			return err
		}
		if i := slices.IndexFunc(workers, func(w Worker) bool {
			return activity != nil && w.Host == activity.Host && w.PID == activity.PID
		}); i >= 0 {
			workers[i].Doing = append(workers[i].Doing, activity)
		}
	}
	return nil
}
