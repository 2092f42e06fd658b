package queue

import (
	"slices"
	"time"

	"google.golang.org/protobuf/encoding/protowire"
)

// The fields of asynq's TaskMessage, a protocol buffer.
const (
	typeField     = 1
	payloadField  = 2
	idField       = 3
	queueField    = 4
	maxRetryField = 5
	retriedField  = 6
	errorField    = 7
	timeoutField  = 8
	failedAtField = 11
)

// noTimeout stands for none, since asynq reads 0 as 30 minutes. A sweep's own timeout applies to each run.
const noTimeout = 10 * 365 * 24 * time.Hour

// spareRetries leaves it to us to say when retries have run out. One is for a task whose workers die,
// and one is never used: on its own last attempt, asynq archives even a task that is only handed back.
const spareRetries = 2

// message is a task as asynq stores it. A field that is given again replaces the earlier one.
type message []byte

func (m message) withText(field protowire.Number, text string) message {
	return protowire.AppendString(protowire.AppendTag(slices.Clip(m), field, protowire.BytesType), text)
}

func (m message) withNumber(field protowire.Number, number int64) message {
	return protowire.AppendVarint(protowire.AppendTag(slices.Clip(m), field, protowire.VarintType), uint64(number))
}

// number returns a numeric field, or 0 if it is absent.
func (m message) number(field protowire.Number) (number int64) {
	for len(m) > 0 {
		found, kind, size := protowire.ConsumeField(m)
		if size < 0 {
			break
		}
		if found == field && kind == protowire.VarintType {
			value, _ := protowire.ConsumeVarint(m[protowire.SizeTag(field):])
			number = int64(value)
		}
		m = m[size:]
	}
	return number
}

func (s *Sweep) message(index int, id string) (message, error) {
	payload, err := s.payload(index, true)
	return message(nil).withText(typeField, TaskType).withText(payloadField, string(payload)).withText(idField, id).withText(queueField, s.Queue).
		withNumber(maxRetryField, int64(s.plan.Retries+spareRetries)).withNumber(timeoutField, int64(noTimeout/time.Second)), err
}
