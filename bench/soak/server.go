package main

import (
	"fmt"
	"hash/maphash"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"strconv"
	"sync"
)

// A field is part of an item. Items are lists, so that the cache is rich in pointers.
type field struct {
	text  []byte
	next  *field
	owner *shard
}

type shard struct {
	sync.RWMutex
	items map[string]*field
}

type cache struct {
	seed   maphash.Seed
	shards [256]shard
}

func (c *cache) shardFor(key string) *shard {
	return &c.shards[maphash.String(c.seed, key)%uint64(len(c.shards))]
}

func (c *cache) store(key string, text []byte) {
	s := c.shardFor(key)
	var first *field
	for end := len(text); end >= fieldSize; end -= fieldSize {
		first = &field{append([]byte(nil), text[end-fieldSize:end]...), first, s}
	}
	s.Lock()
	defer s.Unlock()
	if s.items == nil {
		s.items = map[string]*field{}
	}
	s.items[key] = first
}

func (c *cache) get(w http.ResponseWriter, r *http.Request) {
	s := c.shardFor(r.PathValue("key"))
	s.RLock()
	f := s.items[r.PathValue("key")]
	s.RUnlock()
	for ; f != nil; f = f.next {
		w.Write(f.text)
	}
}

func (c *cache) put(w http.ResponseWriter, r *http.Request) {
	text, err := io.ReadAll(r.Body)
	if err != nil {
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	c.store(r.PathValue("key"), text)
}

// serve prints its address when the cache is full, and ends with its standard input.
func serve(items int) {
	c := &cache{seed: maphash.MakeSeed()}
	for key := range items {
		c.store(strconv.Itoa(key), itemText(key, 0))
	}
	http.HandleFunc("GET /{key}", c.get)
	http.HandleFunc("PUT /{key}", c.put)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	go func() { log.Fatal(http.Serve(listener, nil)) }()
	fmt.Println(listener.Addr())
	io.Copy(io.Discard, os.Stdin)
}
