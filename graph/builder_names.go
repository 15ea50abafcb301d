package graph

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"unsafe"
)

const (
	// lookUpTogether is the number of names whose misses of the cache overlap.
	lookUpTogether = 256
	// handOverAfter is the number of names after which a second thread is worth waking.
	handOverAfter = 1 << 17
	// A batch for the second thread ends at handOverNames names or handOverBytes bytes.
	handOverNames, handOverBytes = 1 << 12, 1 << 18
	// mostHandedOver is the most batches under way. With several, the slower of
	// the two threads always finds work, and never has to be woken.
	mostHandedOver = 16
)

// nameQueue collects names in batches, and looks each batch up in a table. On a
// large graph a second thread does that, while the caller fills the next batch.
// Each batch has a goroutine that waits for the batch before and ends with its
// own, so a queue that is abandoned needs no closing.
type nameQueue struct {
	table      *nameTable
	filling    nameBatch
	lookedUp   int // by the caller
	handsOver  bool
	handedOver []nameBatch // the oldest comes first
}

type nameBatch struct {
	text  []byte
	names []queuedName
	done  chan struct{} // closed once a batch that was handed over is looked up
}

type queuedName struct {
	end int // in the text
	ref *nodeRef
}

// add queues a name. Its reference is in *ref, if that is not nil, by the time that finish returns.
func (q *nameQueue) add(name string, ref *nodeRef, threads int) {
	b := &q.filling
	b.text = append(b.text, name...)
	b.names = append(b.names, queuedName{len(b.text), ref})
	switch {
	case !q.handsOver && len(b.names) == lookUpTogether:
		q.finish()
		q.handsOver = q.lookedUp == handOverAfter && workersFor(threads) > 1
	case q.handsOver && (len(b.names) == handOverNames || len(b.text) >= handOverBytes):
		q.handOver()
	}
}

// handOver has the batch looked up by another goroutine, and starts a new one.
func (q *nameQueue) handOver() {
	table, batch, earlier := q.table, q.filling, q.handedOver
	batch.done = make(chan struct{})
	go func() {
		waitFor(earlier)
		table.lookUp(batch)
		close(batch.done)
	}()
	q.handedOver = append(q.handedOver, batch)
	if len(q.handedOver) < mostHandedOver {
		q.filling = nameBatch{text: make([]byte, 0, cap(batch.text)), names: make([]queuedName, 0, handOverNames)}
		return
	}
	waitFor(q.handedOver[:1])
	// Writing the memory in one sweep takes it from the other thread's cache. Left to
	// the names one by one, that would stall the caller on every line of the cache.
	clear(q.handedOver[0].text)
	clear(q.handedOver[0].names)
	q.filling, q.handedOver = q.handedOver[0].emptied(), q.handedOver[1:]
}

func waitFor(batches []nameBatch) {
	if len(batches) > 0 {
		<-batches[len(batches)-1].done
	}
}

func (b nameBatch) emptied() nameBatch { return nameBatch{text: b.text[:0], names: b.names[:0]} }

// finish looks up the names that are still queued, and returns the table.
func (q *nameQueue) finish() *nameTable {
	waitFor(q.handedOver)
	if q.table == nil {
		q.table = &nameTable{}
	}
	q.table.lookUp(q.filling)
	q.lookedUp += len(q.filling.names)
	q.filling = q.filling.emptied()
	return q.table
}

// nameTable gives each distinct name a serial number. It is a hash table with
// linear probing.
type nameTable struct {
	slots   []uint64 // the top bits of the hash, then the position of the name in records
	records []byte   // for each name its serial number and length, 4 bytes each, then its bytes
	count   int
	touched uint64 // keeps the loads that warm the cache from being compiled away
}

const (
	recordHeader = 8
	positionMask = 1<<40 - 1
)

var nameSeed = maphash.MakeSeed()

// lookUp adds the names of a batch, and fills in their references.
func (t *nameTable) lookUp(b nameBatch) {
	var hashes [lookUpTogether]uint64
	var likely [lookUpTogether]int
	for start, rest := 0, b.names; len(rest) > 0; {
		names := rest[:min(len(rest), lookUpTogether)]
		rest = rest[len(names):]
		if need := 2 * (t.count + len(names)); need > len(t.slots) {
			t.resize(1 << bits.Len(uint(need)))
		}
		at := start
		for k, name := range names {
			hashes[k], at = maphash.Bytes(nameSeed, b.text[at:name.end]), name.end
		}
		t.guess(hashes[:len(names)], likely[:len(names)])
		for k, name := range names {
			text, at := b.text[start:name.end], likely[k]
			if at == 0 || string(t.name(at)) != string(text) {
				at = t.find(text, hashes[k])
			}
			if start = name.end; name.ref != nil {
				*name.ref = directNumbers + nodeRef(binary.LittleEndian.Uint32(t.records[at-recordHeader:]))
			}
		}
	}
}

// guess finds the position of each name to judge by its hash, or 0, and loads
// that record. On a large graph nearly every look-up misses the cache for both the
// slot and the record, and in these short loops the misses overlap.
func (t *nameTable) guess(hashes []uint64, likely []int) {
	slots, records := t.slots, t.records
	mask, touched := uint64(len(slots)-1), t.touched
	for _, hash := range hashes {
		touched += slots[hash&mask]
	}
	for k, hash := range hashes {
		i := hash & mask
		for slots[i] != 0 && (slots[i]^hash)&^positionMask != 0 {
			i = (i + 1) & mask
		}
		likely[k] = int(slots[i] & positionMask)
	}
	meanLength := len(records)/max(t.count, 1) - recordHeader
	for _, at := range likely {
		if at > 0 {
			touched += uint64(records[at-recordHeader]) + uint64(records[min(at+meanLength, len(records)-1)])
		}
	}
	t.touched = touched
}

// find returns the position of a name, which it adds if it is new.
func (t *nameTable) find(name []byte, hash uint64) int {
	mask := uint64(len(t.slots) - 1)
	for i := hash & mask; ; i = (i + 1) & mask {
		slot := t.slots[i]
		if slot == 0 {
			t.records = growLarge(t.records, recordHeader+len(name))
			t.records = binary.LittleEndian.AppendUint32(t.records, uint32(t.count))
			t.records = binary.LittleEndian.AppendUint32(t.records, uint32(len(name)))
			t.slots[i] = hash&^positionMask | uint64(len(t.records))
			t.records = append(t.records, name...)
			t.count++
			return len(t.records) - len(name)
		}
		if at := int(slot & positionMask); (slot^hash)&^positionMask == 0 && string(t.name(at)) == string(name) {
			return at
		}
	}
}

func (t *nameTable) name(at int) []byte {
	return t.records[at : at+int(binary.LittleEndian.Uint32(t.records[at-4:]))]
}

func (t *nameTable) resize(size int) {
	t.slots = makeLarge[uint64](size, size)
	clear(t.slots) // A fresh page would fault twice if it were read before it is written.
	mask := uint64(size - 1)
	for at := recordHeader; at <= len(t.records); at += len(t.name(at)) + recordHeader {
		hash := maphash.Bytes(nameSeed, t.name(at))
		i := hash & mask
		for t.slots[i] != 0 {
			i = (i + 1) & mask
		}
		t.slots[i] = hash&^positionMask | uint64(at)
	}
}

// list returns the names by serial number. They share the records, which never change.
func (t *nameTable) list() []string {
	names, text := makeLarge[string](0, t.count), unsafe.String(unsafe.SliceData(t.records), len(t.records))
	for at := recordHeader; at <= len(t.records); at += len(t.name(at)) + recordHeader {
		names = append(names, text[at:at+len(t.name(at))])
	}
	return names
}
